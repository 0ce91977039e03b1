package org.tangentia.openblas.internal;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;

import java.util.List;
import java.util.stream.IntStream;
import org.bytedeco.javacpp.DoublePointer;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Matrices;

/**
 * Products of tall, narrow matrices, a block of rows at a time, so that the copies stay in cache
 * and need no memory of the matrices' size. The results do not depend on the number of threads.
 */
record TallProducts(ScratchPool pool) {
  private static final int BLOCK_ENTRIES = 1 << 13;
  private static final int LEAST_ENTRIES = 1 << 16;
  private static final int MOST_COLUMNS = 64;

  /** Whether A is tall and narrow, in a product whose other factor has so many columns. */
  static boolean suit(DMatrixRMaj a, int columns) {
    return a.getNumElements() >= LEAST_ENTRIES && Math.max(a.numCols, columns) <= MOST_COLUMNS;
  }

  /** Returns C + αAB, where a missing C is zero. */
  DMatrixRMaj multiply(double alpha, DMatrixRMaj a, DMatrixRMaj b, @Nullable DMatrixRMaj c) {
    int k = a.numCols;
    int n = b.numCols;
    DMatrixRMaj result = new DMatrixRMaj(a.numRows, n);
    int height = BLOCK_ENTRIES / Math.max(k, n);
    blocks(a, height)
        .forEach(
            block -> {
              int first = block * height;
              int rows = Math.min(height, a.numRows - first);
              try (Scratch scratch = pool.take()) {
                DoublePointer left = scratch.copyRows(a, first, rows);
                DoublePointer out =
                    c == null ? scratch.doubles((long) rows * n) : scratch.copyRows(c, first, rows);
                cblas_dgemm(
                    CblasRowMajor,
                    CblasNoTrans,
                    CblasNoTrans,
                    rows,
                    n,
                    k,
                    alpha,
                    left,
                    k,
                    scratch.copy(b),
                    n,
                    c == null ? 0 : 1,
                    out,
                    n);
                out.get(result.data, first * n, rows * n);
              }
            });
    return result;
  }

  /** Returns AᵀB. */
  DMatrixRMaj multiplyTransposeA(DMatrixRMaj a, DMatrixRMaj b) {
    int m = a.numCols;
    int n = b.numCols;
    int height = BLOCK_ENTRIES / Math.max(m, n);
    List<DMatrixRMaj> parts =
        blocks(a, height)
            .mapToObj(
                block -> {
                  int first = block * height;
                  int rows = Math.min(height, a.numRows - first);
                  try (Scratch scratch = pool.take()) {
                    DoublePointer left = scratch.copyRows(a, first, rows);
                    DoublePointer right = scratch.copyRows(b, first, rows);
                    DoublePointer out = scratch.doubles((long) m * n);
                    cblas_dgemm(
                        CblasRowMajor,
                        CblasTrans,
                        CblasNoTrans,
                        m,
                        n,
                        rows,
                        1,
                        left,
                        m,
                        right,
                        n,
                        0,
                        out,
                        n);
                    return Scratch.readRowMajor(out, m, n);
                  }
                })
            .toList();
    return sum(parts);
  }

  /** Sums by halves, which keeps the rounding errors small. */
  private static DMatrixRMaj sum(List<DMatrixRMaj> parts) {
    int half = parts.size() / 2;
    return half == 0
        ? parts.get(0)
        : Matrices.add(sum(parts.subList(0, half)), 1, sum(parts.subList(half, parts.size())));
  }

  private static IntStream blocks(DMatrixRMaj a, int height) {
    return IntStream.rangeClosed(0, (a.numRows - 1) / height).parallel();
  }
}
