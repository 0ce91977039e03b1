package org.tangentia.openblas.internal;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsymv;

import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.bytedeco.javacpp.DoublePointer;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Operator;
import org.tangentia.spi.Shape;

/**
 * A dense, nonempty matrix that is copied off the heap once, for many products. Page faults are
 * most of the cost of that copy. So only the triangle that dsymv reads is copied of a symmetric
 * matrix, and the other follows at its first product with several columns.
 */
final class NativeOperator implements Operator {
  /** From this many entries (4 MiB), the copy takes long enough to gain from several threads. */
  private static final int PARALLEL_COPY_SIZE = 1 << 19;

  /**
   * The most rows in a panel of {@link #timesPanels}. Panels under half this height are not used.
   */
  private static final int PANEL_ROWS = 32;

  /** A panel's height is a multiple of this, so that it fills the kernel's vector registers. */
  private static final int KERNEL_ROWS = 8;

  private final ScratchPool pool;
  private final DMatrixRMaj matrix;
  private final boolean symmetric;
  private final NativeArray copy;

  /** Products share the read lock, so that closing cannot free the memory under one. */
  private final ReadWriteLock lock = new ReentrantReadWriteLock();

  private boolean complete;
  private boolean closed;

  NativeOperator(ScratchPool pool, DMatrixRMaj matrix, boolean symmetric) {
    this.pool = pool;
    this.matrix = matrix;
    this.symmetric = symmetric;
    this.complete = !symmetric;
    this.copy = new NativeArray(matrix.getNumElements());
    forEachRow(row -> copyRow(row, 0, symmetric ? row + 1 : matrix.numCols));
  }

  @Override
  public DMatrixRMaj apply(DMatrixRMaj x) {
    return product(x, false);
  }

  @Override
  public DMatrixRMaj applyTransposed(DMatrixRMaj x) {
    return product(x, true);
  }

  @Override
  public void close() {
    lock.writeLock().lock();
    try {
      if (!closed) {
        closed = true;
        copy.free();
      }
    } finally {
      lock.writeLock().unlock();
    }
  }

  private DMatrixRMaj product(DMatrixRMaj x, boolean transpose) {
    lock.readLock().lock();
    try (Scratch scratch = pool.take()) {
      if (closed) {
        throw new IllegalStateException("the operator is closed");
      }
      if (x.numRows != (transpose ? matrix.numRows : matrix.numCols)) {
        throw new IllegalArgumentException(
            "cannot form "
                + (transpose ? "A'B" : "AB")
                + ": A is "
                + Shape.of(matrix)
                + " and B is "
                + Shape.of(x));
      }
      int rows = transpose ? matrix.numCols : matrix.numRows;
      return switch (x.numCols) {
        case 0 -> new DMatrixRMaj(rows, 0);
        case 1 -> timesVector(scratch, x, rows, transpose);
        // AᵀX reads A in the faster order, and equals AX for a symmetric A.
        default -> timesBlock(scratch, x, rows, transpose || symmetric);
      };
    } finally {
      lock.readLock().unlock();
    }
  }

  private DMatrixRMaj timesVector(Scratch scratch, DMatrixRMaj x, int rows, boolean transpose) {
    int stride = matrix.numCols;
    DMatrixRMaj y = new DMatrixRMaj(rows, 1);
    DoublePointer in = scratch.copy(x);
    DoublePointer out = scratch.copy(y);
    if (symmetric) {
      cblas_dsymv(CblasRowMajor, CblasLower, rows, 1, copy.at(0), stride, in, 1, 1, out, 1);
    } else {
      cblas_dgemv(
          CblasRowMajor,
          DenseProducts.transposeFlag(transpose),
          matrix.numRows,
          stride,
          1,
          copy.at(0),
          stride,
          in,
          1,
          1,
          out,
          1);
    }
    out.get(y.data);
    return y;
  }

  private DMatrixRMaj timesBlock(Scratch scratch, DMatrixRMaj x, int rows, boolean transpose) {
    completeCopy();
    int stride = matrix.numCols;
    int width = x.numCols;
    DoublePointer in = scratch.copy(x);
    DoublePointer out = scratch.doubles((long) rows * width);
    if ((double) matrix.getNumElements() * width <= DenseProducts.SMALL_KERNEL_WORK) {
      cblas_dgemm(
          CblasRowMajor,
          DenseProducts.transposeFlag(transpose),
          CblasNoTrans,
          rows,
          width,
          x.numRows,
          1,
          copy.at(0),
          stride,
          in,
          width,
          0,
          out,
          width);
      return Scratch.readRowMajor(out, rows, width);
    }
    if (symmetric || !transpose) {
      int height =
          (int) Math.min(PANEL_ROWS, DenseProducts.SMALL_KERNEL_WORK / stride / width)
              / KERNEL_ROWS
              * KERNEL_ROWS;
      if (height >= PANEL_ROWS / 2) {
        return timesPanels(in, out, rows, width, height);
      }
    }
    // With a column-major result,
    // the kernel vectorizes along the long side, which fills its registers.
    cblas_dgemm(
        CblasColMajor,
        DenseProducts.transposeFlag(!transpose),
        CblasTrans,
        rows,
        width,
        x.numRows,
        1,
        copy.at(0),
        stride,
        in,
        width,
        0,
        out,
        rows);
    return Scratch.readColumnMajor(out, rows, width);
  }

  /**
   * Multiplies one panel of A's rows at a time. With few columns in X, dgemm spends most of its
   * time packing A, and a panel is small enough for the kernels that do not pack. Also, Java's pool
   * shares the panels out dynamically, whereas OpenBLAS would wait for a thread whose core the JIT
   * compiler occupies.
   */
  private DMatrixRMaj timesPanels(
      DoublePointer in, DoublePointer out, int rows, int width, int height) {
    int stride = matrix.numCols;
    IntStream.rangeClosed(0, (rows - 1) / height)
        .parallel()
        .forEach(
            panel -> {
              int first = panel * height;
              DoublePointer part =
                  new DoublePointer(out).position(out.position() + (long) first * width);
              cblas_dgemm(
                  CblasRowMajor,
                  CblasNoTrans,
                  CblasNoTrans,
                  Math.min(height, rows - first),
                  width,
                  stride,
                  1,
                  copy.at((long) first * stride),
                  stride,
                  in,
                  width,
                  0,
                  part,
                  width);
            });
    return Scratch.readRowMajor(out, rows, width);
  }

  private synchronized void completeCopy() {
    if (!complete) {
      // The copy is sequential:
      // waiting for the common pool while holding a lock could stall that pool.
      for (int row = 0; row < matrix.numRows - 1; row++) {
        copyRow(row, row + 1, matrix.numCols);
      }
      complete = true;
    }
  }

  private void forEachRow(IntConsumer action) {
    IntStream rows = IntStream.range(0, matrix.numRows);
    (matrix.getNumElements() >= PARALLEL_COPY_SIZE ? rows.parallel() : rows).forEach(action);
  }

  private void copyRow(int row, int from, int to) {
    int start = row * matrix.numCols + from;
    copy.at(start).put(matrix.data, start, to - from);
  }
}
