package org.tangentia.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.function.Executable;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;

/** Shapes that do not fit, and numbers that cannot be decomposed, get the stated exception. */
final class BackendRefusalLaws extends BackendLaws {
  BackendRefusalLaws(Backend backend) {
    super(backend);
  }

  @Override
  void declare() {
    for (int n : new int[] {2, 60}) {
      law("shapes that do not fit at size " + n, () -> shapes(n));
      law("overflow at size " + n, () -> overflow(n));
      for (double entry :
          new double[] {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY}) {
        law(entry + " above the diagonal at size " + n, () -> notFinite(n, n - 1, entry));
        law(entry + " below the diagonal at size " + n, () -> notFinite(n, n * (n - 1), entry));
        law(entry + " in the last entry at size " + n, () -> notFinite(n, n * n - 1, entry));
      }
    }
  }

  private void shapes(int n) {
    DMatrixRMaj square = positive(n);
    DMatrixRMaj tall = gaussian(n + 1, n, 1);
    DMatrixRMaj wide = transpose(tall);
    DMatrixRMaj row = gaussian(1, n, 1);
    assertEachThrows(
        IllegalArgumentException.class,
        () -> backend.multiply(square, tall),
        () -> backend.multiply(square, row),
        () -> backend.multiplyTransposeA(square, tall),
        () -> backend.multiplyTransposeB(square, wide),
        () -> backend.multiplyAdd(1, square, tall, square),
        () -> backend.multiplyAdd(1, tall, square, wide),
        () -> backend.cholesky(tall),
        () -> backend.invertUpper(wide),
        () -> backend.solveUpper(tall, tall),
        () -> backend.solveUpper(square, tall),
        () -> backend.solveUpperTransposed(wide, square),
        () -> backend.solveUpperTransposed(square, tall),
        () -> backend.solve(tall, tall),
        () -> backend.solve(square, tall),
        () -> backend.determinant(tall),
        () -> backend.qr(wide),
        () -> backend.eigen(tall),
        () -> backend.eigenvalues(wide),
        () -> backend.prepare(tall, true),
        () -> backend.prepare(new DMatrixSparseCSC(n + 1, n), true),
        () -> backend.prepare(new DMatrixSparseTriplet(n, n, 0), false));
  }

  private void notFinite(int n, int index, double entry) {
    DMatrixRMaj a = identity(n);
    a.set(index, entry);
    assertEachThrows(
        NumericalException.class,
        () -> backend.cholesky(a),
        () -> backend.invertUpper(a),
        () -> backend.solve(a, identity(n)),
        () -> backend.solve(identity(n), a),
        () -> backend.determinant(a),
        () -> backend.qr(a),
        () -> backend.eigen(a),
        () -> backend.eigenvalues(a),
        () -> backend.svd(a));
    assertFalse(Matrices.isFinite(backend.solveUpper(identity(n), a)), "inv(R) B lost the entry");
    assertFalse(
        Matrices.isFinite(backend.solveUpperTransposed(identity(n), a)),
        "inv(R') B lost the entry");
  }

  /** The input is finite, but the exact result is beyond the largest double. */
  private void overflow(int n) {
    DMatrixRMaj huge = new DMatrixRMaj(n, n);
    huge.fill(1.5e308);
    DMatrixRMaj tiny = Matrices.scale(1e-200, identity(n));
    tiny.set(0, 1, 1);
    assertEachThrows(
        NumericalException.class,
        () -> backend.invertUpper(tiny),
        () -> backend.solve(tiny, identity(n)),
        () -> backend.qr(huge),
        () -> backend.eigen(huge),
        () -> backend.eigenvalues(huge),
        () -> backend.svd(huge));
    DMatrixRMaj indefinite = tiny.copy();
    indefinite.set(0, 1, 0);
    indefinite.set(0, n - 1, 1e300);
    indefinite.set(n - 1, 0, 1e300);
    assertTrue(
        backend.cholesky(indefinite).isEmpty(), "an indefinite matrix has a Cholesky factor");
    // The block [h h; −h h] has determinant 2h², and its elimination forms 2h.
    DMatrixRMaj block = identity(n);
    CommonOps_DDRM.insert(new DMatrixRMaj(2, 2, true, 1e308, 1e308, -1e308, 1e308), block, 0, 0);
    assertEquals(Math.log(2) + 2 * Math.log(1e308), backend.determinant(block).logAbs(), 1e-9);
  }

  private static void assertEachThrows(Class<? extends Exception> type, Executable... calls) {
    for (int i = 0; i < calls.length; i++) {
      assertNotNull(assertThrows(type, calls[i], "call " + (i + 1)).getMessage());
    }
  }
}
