package org.tangentia.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Shape;

/** Factors have their stated form and multiply back to the matrix, at any scale and rank. */
final class BackendDecompositionLaws extends BackendLaws {
  private static final double[] SCALES = {1, 1e-200, 1e200};
  private static final int[] ORDERS = {0, 1, 2, 3, 6, 10, 25, 50, 140};
  private static final int[][] TALL = {
    {0, 0}, {3, 0}, {1, 1}, {5, 1}, {3, 2}, {4, 4}, {12, 7}, {400, 1}, {2500, 3}, {100, 25},
    {40, 40}, {150, 70}
  };

  BackendDecompositionLaws(Backend backend) {
    super(backend);
  }

  @Override
  void declare() {
    for (double scale : SCALES) {
      for (int n : ORDERS) {
        String at = " at order " + n + " and scale " + scale;
        law("cholesky and invertUpper" + at, () -> cholesky(Matrices.scale(scale, positive(n))));
        law("triangular solves" + at, () -> triangularSolves(n, scale));
        law("solve" + at, () -> solve(n, scale));
        law("determinant" + at, () -> determinant(n, scale));
        law("eigen" + at, () -> eigen(Matrices.scale(scale, Matrices.sym(gaussian(n, n, 1)))));
      }
      for (int[] size : TALL) {
        law(
            "qr and svd of " + Arrays.toString(size) + " at scale " + scale,
            () -> qrAndSvd(Matrices.scale(scale, gaussian(size[0], size[1], 1))));
      }
    }
    for (int n : new int[] {3, 12, 60}) {
      law("deficient rank at order " + n, () -> deficientRank(n));
      law("repeated eigenvalues at order " + n, () -> repeatedEigenvalues(n));
      law("entries 1e200 and 1e-200 together at order " + n, () -> mixedScales(n));
    }
    law("concurrent decompositions give the same bits", this::concurrent);
  }

  private void cholesky(DMatrixRMaj a) {
    DMatrixRMaj r = backend.cholesky(a).orElseThrow();
    assertUpper(r);
    assertClose(a, times(transpose(r), r), "R'R");
    DMatrixRMaj inverse = backend.invertUpper(r);
    assertUpper(inverse);
    assertClose(identity(a.numRows), times(r, inverse), "R inv(R)");
  }

  /** R has diagonal entries of both signs, and NaN below them, where it must not be read. */
  private void triangularSolves(int n, double scale) {
    DMatrixRMaj r = Matrices.scale(scale, positive(n));
    DMatrixRMaj given = r.copy();
    for (int i = 0; i < n; i++) {
      r.set(i, i, (i % 2 == 0 ? 1 : -1) * r.get(i, i));
      given.set(i, i, r.get(i, i));
      Arrays.fill(r.data, i * n, i * n + i, 0);
      Arrays.fill(given.data, i * n, i * n + i, Double.NaN);
    }
    for (int columns : new int[] {0, 1, 3, 17, n}) {
      DMatrixRMaj x = gaussian(n, columns, 2);
      String with = " with " + columns + " columns";
      assertClose(x, backend.solveUpper(given, times(r, x)), "inv(R) R X" + with);
      assertClose(
          x, backend.solveUpperTransposed(given, times(transpose(r), x)), "inv(R') R' X" + with);
    }
  }

  /**
   * Moving the rows of a well-conditioned matrix up by one makes it unsymmetric and forces pivots.
   */
  private static DMatrixRMaj cycled(DMatrixRMaj a) {
    DMatrixRMaj result = a.createLike();
    Arrays.setAll(result.data, i -> a.data[(i + a.numCols) % result.data.length]);
    return result;
  }

  private void solve(int n, double scale) {
    DMatrixRMaj a = Matrices.scale(scale, cycled(positive(n)));
    for (int columns : new int[] {0, 1, 3, n}) {
      DMatrixRMaj x = gaussian(n, columns, 2);
      assertClose(x, backend.solve(a, times(a, x)), "the solution with " + columns + " columns");
    }
  }

  /** The reflection I − 2vvᵀ has determinant −1, and a cycle of n rows has sign (−1)ⁿ⁻¹. */
  private void determinant(int n, double scale) {
    double[] diagonal = new double[n];
    Arrays.setAll(diagonal, i -> scale * (i % 3 == 1 ? -2 - i : 2 + i));
    int sign = n == 0 ? 1 : -1;
    double logAbs = 0;
    for (double entry : diagonal) {
      sign *= entry < 0 ? -1 : 1;
      logAbs += Math.log(Math.abs(entry));
    }
    DMatrixRMaj a = Matrices.scaleColumns(reflection(n), diagonal);
    Backend.Determinant determinant = backend.determinant(a);
    assertEquals(sign, determinant.sign());
    assertEquals(logAbs, determinant.logAbs(), TOLERANCE * (1 + Math.abs(logAbs)));
    assertEquals(n > 0 && n % 2 == 0 ? -sign : sign, backend.determinant(cycled(a)).sign());
  }

  private static DMatrixRMaj reflection(int n) {
    DMatrixRMaj v = gaussian(n, 1, 5);
    return Matrices.add(identity(n), -2 / Matrices.dot(v, v), times(v, transpose(v)));
  }

  private void eigen(DMatrixRMaj a) {
    Backend.Eigen eigen = backend.eigen(a);
    assertAscending(eigen.values(), a.numRows);
    assertOrthonormal(eigen.vectors());
    assertClose(a, compose(eigen.vectors(), eigen.values(), eigen.vectors()), "V diag(values) V'");
    DMatrixRMaj values = backend.eigenvalues(a);
    assertAscending(values, a.numRows);
    assertClose(eigen.values(), values, "the eigenvalues alone");
  }

  private void qrAndSvd(DMatrixRMaj a) {
    Backend.Qr qr = backend.qr(a);
    assertEquals(Shape.of(a), Shape.of(qr.q()));
    assertOrthonormal(qr.q());
    assertUpper(qr.r());
    assertClose(a, times(qr.q(), qr.r()), "QR");
    for (DMatrixRMaj b : List.of(a, transpose(a))) {
      Backend.Svd svd = backend.svd(b);
      assertAscending(Matrices.scale(-1, svd.values()), a.numCols);
      assertTrue(
          a.numCols == 0 || svd.values().get(a.numCols - 1) >= 0, "a negative singular value");
      assertOrthonormal(svd.u());
      assertOrthonormal(svd.v());
      assertClose(b, compose(svd.u(), svd.values(), svd.v()), "U diag(values) V'");
    }
  }

  private void deficientRank(int n) {
    DMatrixRMaj ones = new DMatrixRMaj(n, n);
    ones.fill(1);
    DMatrixRMaj factor = gaussian(n, 2, 1);
    DMatrixRMaj zeroColumn = gaussian(n + 5, n, 1);
    for (int i = 0; i < zeroColumn.numRows; i++) {
      zeroColumn.set(i, 1, 0);
    }
    qrAndSvd(zeroColumn);
    for (DMatrixRMaj a : List.of(ones.createLike(), ones, times(factor, transpose(factor)))) {
      qrAndSvd(a);
      eigen(a);
    }
    for (DMatrixRMaj singular : List.of(ones.createLike(), ones)) {
      assertEquals(
          new Backend.Determinant(0, Double.NEGATIVE_INFINITY), backend.determinant(singular));
      assertThrows(NumericalException.class, () -> backend.solve(singular, factor));
      assertTrue(backend.cholesky(singular).isEmpty(), "a singular matrix has a Cholesky factor");
    }
    DMatrixRMaj diagonal = identity(n);
    diagonal.set(n - 1, n - 1, 0);
    assertThrows(NumericalException.class, () -> backend.invertUpper(diagonal));
    for (DMatrixRMaj b : List.of(factor, factor.createLike())) {
      assertThrows(NumericalException.class, () -> backend.solveUpper(diagonal, b));
      assertThrows(NumericalException.class, () -> backend.solveUpperTransposed(diagonal, b));
    }
    diagonal.set(n - 1, n - 1, -1);
    assertTrue(backend.cholesky(diagonal).isEmpty(), "an indefinite matrix has a Cholesky factor");
    assertClose(diagonal, backend.invertUpper(diagonal), "the inverse of diag(1, ..., -1)");
  }

  private void repeatedEigenvalues(int n) {
    DMatrixRMaj expected = new DMatrixRMaj(n, 1);
    Arrays.setAll(expected.data, i -> i == 0 ? -1 : 1);
    assertClose(expected, backend.eigenvalues(reflection(n)), "a reflection's eigenvalues");
    for (DMatrixRMaj a : List.of(reflection(n), identity(n), Matrices.sym(cycled(identity(n))))) {
      eigen(a);
      qrAndSvd(a);
    }
  }

  private void mixedScales(int n) {
    DMatrixRMaj a = identity(n);
    a.set(0, 0, 1e200);
    a.set(1, 1, 1e-200);
    assertEquals(1, backend.determinant(a).sign());
    assertEquals(0, backend.determinant(a).logAbs(), 1e-10);
    assertClose(identity(n), backend.solve(a, a), "inv(A) A");
    assertClose(identity(n), times(a, backend.invertUpper(a)), "A inv(A)");
    assertClose(identity(n), backend.solveUpper(a, a), "inv(R) R");
    assertClose(identity(n), backend.solveUpperTransposed(a, a), "inv(R') R'");
    assertEquals(1e-100, backend.cholesky(a).orElseThrow().get(1, 1), 1e-112);
    eigen(a);
    qrAndSvd(a);
  }

  private void concurrent() throws Exception {
    DMatrixRMaj a = positive(51);
    DMatrixRMaj r = backend.cholesky(a).orElseThrow();
    DMatrixRMaj tall = gaussian(51, 25, 1);
    assertThreadSafe(
        List.of(
            () -> backend.cholesky(a).orElseThrow(),
            () -> backend.invertUpper(r),
            () -> backend.solveUpper(r, tall),
            () -> backend.solveUpperTransposed(r, tall),
            () -> backend.solve(a, tall),
            () -> new DMatrixRMaj(new double[] {backend.determinant(a).logAbs()}),
            () -> backend.qr(tall).q(),
            () -> backend.eigen(a).vectors(),
            () -> backend.eigenvalues(a),
            () -> backend.svd(tall).u()));
  }

  private static DMatrixRMaj compose(DMatrixRMaj u, DMatrixRMaj values, DMatrixRMaj v) {
    return times(
        Matrices.scaleColumns(u, Arrays.copyOf(values.data, values.numRows)), transpose(v));
  }

  private static void assertOrthonormal(DMatrixRMaj q) {
    assertClose(identity(q.numCols), times(transpose(q), q), "Q'Q");
  }

  private static void assertUpper(DMatrixRMaj r) {
    assertEquals(r.numRows, r.numCols, "the triangular factor is not square");
    for (int i = 0; i < r.numRows; i++) {
      assertTrue(r.get(i, i) >= 0, "a negative diagonal entry");
      for (int j = 0; j < i; j++) {
        assertTrue(r.get(i, j) == 0, "an entry below the diagonal");
      }
    }
  }

  private static void assertAscending(DMatrixRMaj values, int count) {
    assertEquals(new Shape(count, 1), Shape.of(values));
    for (int i = 1; i < count; i++) {
      assertTrue(values.get(i - 1) <= values.get(i), "the values are out of order");
    }
  }
}
