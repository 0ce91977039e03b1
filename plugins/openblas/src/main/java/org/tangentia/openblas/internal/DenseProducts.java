package org.tangentia.openblas.internal;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasUpper;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyrk;

import org.bytedeco.javacpp.DoublePointer;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Matrices;

/** Products of dense, nonempty matrices whose shapes the caller has checked. */
final class DenseProducts {
  /**
   * Up to this many multiplications, OpenBLAS's dgemm uses small-matrix kernels, which skip the
   * packing of their operands. Its dsyrk has no such kernels, and is slower there.
   */
  static final double SMALL_KERNEL_WORK = 1e6;

  private final ScratchPool pool;
  private final TallProducts tall;

  DenseProducts(ScratchPool pool) {
    this.pool = pool;
    this.tall = new TallProducts(pool);
  }

  /**
   * Returns C + α op(A) op(B), where a null C is zero. If A is transposed, α must be 1 and C null.
   */
  DMatrixRMaj multiply(
      double alpha,
      DMatrixRMaj a,
      boolean transposeA,
      DMatrixRMaj b,
      boolean transposeB,
      @Nullable DMatrixRMaj c) {
    int m = transposeA ? a.numCols : a.numRows;
    int k = transposeA ? a.numRows : a.numCols;
    int n = transposeB ? b.numRows : b.numCols;
    if (!transposeB && TallProducts.applyTo(a, n)) {
      return transposeA ? tall.multiplyTransposeA(a, b) : tall.multiply(alpha, a, b, c);
    }
    DMatrixRMaj result = new DMatrixRMaj(m, n);
    try (Scratch scratch = pool.take()) {
      DoublePointer left = scratch.copy(a);
      DoublePointer right = scratch.copy(b);
      DoublePointer out;
      if (n == 1) {
        out = scratch.copy(c == null ? result : c);
        cblas_dgemv(
            CblasRowMajor,
            transposeFlag(transposeA),
            a.numRows,
            a.numCols,
            alpha,
            left,
            a.numCols,
            right,
            1,
            1,
            out,
            1);
      } else {
        out = c == null ? scratch.doubles(result.data.length) : scratch.copy(c);
        double beta = c == null ? 0 : 1;
        cblas_dgemm(
            CblasRowMajor,
            transposeFlag(transposeA),
            transposeFlag(transposeB),
            m,
            n,
            k,
            alpha,
            left,
            a.numCols,
            right,
            b.numCols,
            beta,
            out,
            n);
      }
      out.get(result.data);
    }
    return result;
  }

  DMatrixRMaj gram(DMatrixRMaj a) {
    if (TallProducts.applyTo(a, a.numCols)) {
      return Matrices.sym(tall.multiplyTransposeA(a, a));
    }
    int m = a.numRows;
    int n = a.numCols;
    DMatrixRMaj result = new DMatrixRMaj(n, n);
    try (Scratch scratch = pool.take()) {
      DoublePointer in = scratch.copy(a);
      DoublePointer out = scratch.doubles(result.data.length);
      if ((double) m * n * n <= SMALL_KERNEL_WORK) {
        cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, n, n, m, 1, in, n, in, n, 0, out, n);
      } else {
        cblas_dsyrk(CblasRowMajor, CblasUpper, CblasTrans, n, m, 1, in, n, 0, out, n);
      }
      out.get(result.data);
    }
    mirrorUpper(result.data, n);
    return result;
  }

  private static void mirrorUpper(double[] g, int n) {
    for (int i = 1; i < n; i++) {
      for (int j = 0; j < i; j++) {
        g[i * n + j] = g[j * n + i];
      }
    }
  }

  static int transposeFlag(boolean transpose) {
    return transpose ? CblasTrans : CblasNoTrans;
  }
}
