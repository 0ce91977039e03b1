package org.tangentia.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/** Dense products agree with the sums that define them. */
final class BackendProductLaws extends BackendLaws {
  /** Each is m, k, n for an m × k matrix times a k × n one. */
  private static final int[][] SIZES = {
    {0, 3, 2},
    {3, 0, 2},
    {3, 2, 0},
    {1, 1, 1},
    {1, 7, 1},
    {7, 1, 5},
    {1, 4, 6},
    {2, 3, 4},
    {8, 8, 8},
    {20, 20, 5},
    {100, 25, 25},
    {25, 100, 25},
    {1000, 10, 10},
    {10, 1000, 10},
    {1, 3000, 1},
    {3000, 1, 1},
    {1, 1, 3000},
    {150, 130, 1},
    {1, 130, 150},
    {130, 1, 150},
    {140, 150, 160},
    {1100, 1000, 1},
    {17001, 4, 3},
    {4, 17001, 3}
  };

  BackendProductLaws(Backend backend) {
    super(backend);
  }

  @Override
  void declare() {
    law("has a name", () -> assertFalse(backend.name().isBlank()));
    for (int[] size : SIZES) {
      law("products of " + Arrays.toString(size), () -> products(size[0], size[1], size[2]));
    }
    for (int n : new int[] {2, 40}) {
      law("NaN and infinity pass through at size " + n, () -> passThrough(n));
    }
    law("concurrent products give the same bits", this::concurrent);
  }

  private void products(int m, int k, int n) {
    DMatrixRMaj a = gaussian(m, k, 1);
    DMatrixRMaj b = gaussian(k, n, 2);
    DMatrixRMaj c = gaussian(m, n, 3);
    DMatrixRMaj ab = times(a, b);
    assertClose(ab, backend.multiply(a, b), "AB");
    assertClose(ab, backend.multiplyTransposeA(transpose(a), b), "A'B");
    assertClose(ab, backend.multiplyTransposeB(a, transpose(b)), "AB'");
    assertClose(Matrices.add(c, -0.75, ab), backend.multiplyAdd(-0.75, a, b, c), "C + alpha AB");
    assertClose(c, backend.multiplyAdd(0, a, b, c), "C + 0 AB");
    if (n <= 200) {
      DMatrixRMaj square = times(transpose(b), b);
      DMatrixRMaj gram = backend.gram(b);
      assertClose(square, gram, "the Gram matrix");
      assertSameBits(transpose(gram), gram, "the Gram matrix's symmetry");
      assertClose(square, backend.multiplyTransposeA(b, b), "B'B from one matrix");
    }
  }

  private void passThrough(int n) {
    DMatrixRMaj zero = new DMatrixRMaj(n, n);
    for (double entry : new double[] {Double.NaN, Double.POSITIVE_INFINITY}) {
      DMatrixRMaj a = gaussian(n, n, 1);
      a.set(0, 0, entry);
      assertEquals(Double.NaN, backend.multiply(a, zero).get(0, 0));
      assertEquals(Double.NaN, backend.multiply(zero, a).get(0, 0));
      assertEquals(Double.NaN, backend.multiplyTransposeA(a, zero).get(0, 0));
      assertEquals(Double.NaN, backend.multiplyTransposeB(a, zero).get(0, 0));
      assertEquals(Double.NaN, backend.multiplyAdd(0, a, zero, zero).get(0, 0));
      assertEquals(entry, backend.multiplyAdd(1, zero, zero, a).get(0, 0));
      assertEquals(entry, backend.gram(a).get(0, 0));
      assertTrue(Matrices.isFinite(backend.multiply(zero, zero)), "NaN reached the next call");
    }
  }

  private void concurrent() throws Exception {
    DMatrixRMaj a = gaussian(101, 25, 1);
    DMatrixRMaj b = gaussian(25, 25, 2);
    assertThreadSafe(
        List.of(
            () -> backend.multiply(a, b),
            () -> backend.multiplyTransposeA(a, a),
            () -> backend.multiplyTransposeB(a, a),
            () -> backend.multiplyAdd(2, a, b, a),
            () -> backend.gram(a)));
  }
}
