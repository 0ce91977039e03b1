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

  /** A Gram matrix is summed over blocks of so many rows, so that it needs no copy of them all. */
  private static final int GRAM_ROWS = 1024;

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
    if (!transposeB
        && (TallProducts.applyTo(a, n) || (!transposeA && TallProducts.applyToWide(a, n)))) {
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
      int height = Math.min(m, GRAM_ROWS);
      DoublePointer in = scratch.doubles((long) height * n);
      DoublePointer out = scratch.doubles(result.data.length);
      for (int first = 0; first < m; first += height) {
        int k = Math.min(height, m - first);
        in.put(a.data, first * n, k * n);
        double beta = first == 0 ? 0 : 1;
        if ((double) m * n * n <= SMALL_KERNEL_WORK) {
          cblas_dgemm(
              CblasRowMajor, CblasTrans, CblasNoTrans, n, n, k, 1, in, n, in, n, beta, out, n);
        } else {
          cblas_dsyrk(CblasRowMajor, CblasUpper, CblasTrans, n, k, 1, in, n, beta, out, n);
        }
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
