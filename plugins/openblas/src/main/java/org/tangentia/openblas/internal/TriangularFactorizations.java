package org.tangentia.openblas.internal;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dgetf2_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dgetrf2_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dtrtri_work;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLeft;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNonUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasUpper;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsm;

import java.util.Arrays;
import java.util.Optional;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/**
 * Cholesky and LU factorizations, and what is computed from them, for finite square matrices.
 * LAPACK is column-major and reads a row-major array as its transpose. So its lower triangle is the
 * upper one here, and no transposed copy is needed.
 */
final class TriangularFactorizations {
  private static final byte LOWER = 'L';

  /**
   * Up to this order the unblocked LU is faster, because the recursive one wakes OpenBLAS's threads
   * for every row interchange.
   */
  private static final int MAX_UNBLOCKED_ORDER = 128;

  /** A pivot below this share of the largest, about 45 ulp, may be the rounding error of a zero. */
  private static final double MIN_RELATIVE_PIVOT = 1e-14;

  /** A smaller pivot is near underflow, and its reciprocal near overflow. */
  private static final double MIN_PIVOT = 1e-290;

  /** OpenBLAS's dtrsm uses several threads for a right-hand side with more entries than this. */
  private static final int MAX_SERIAL_ENTRIES = 1023;

  /** The kernels of dtrsm take columns in groups of this many, and a remainder is slower. */
  private static final int KERNEL_COLUMNS = 4;

  private final ScratchPool pool;

  TriangularFactorizations(ScratchPool pool) {
    this.pool = pool;
  }

  /** Returns nothing if A is not positive definite. */
  Optional<DMatrixRMaj> cholesky(DMatrixRMaj a) {
    int n = a.numRows;
    try (Scratch scratch = pool.take()) {
      DoublePointer r = scratch.copy(a);
      return LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, LOWER, n, r, n) == 0
          ? upper(r, n)
          : Optional.empty();
    }
  }

  /** Returns nothing if R is singular or its inverse overflows. */
  Optional<DMatrixRMaj> invertUpper(DMatrixRMaj r) {
    int n = r.numRows;
    try (Scratch scratch = pool.take()) {
      DoublePointer inverse = scratch.copy(r);
      int info = LAPACKE_dtrtri_work(LAPACK_COL_MAJOR, LOWER, (byte) 'N', n, inverse, n);
      return info == 0 ? upper(inverse, n) : Optional.empty();
    }
  }

  /** Returns R⁻¹B or R⁻ᵀB, or nothing if that is not finite, as for a singular R. */
  Optional<DMatrixRMaj> solveUpper(DMatrixRMaj r, boolean transpose, DMatrixRMaj b) {
    int n = r.numRows;
    int width = b.numCols;
    try (Scratch scratch = pool.take()) {
      DoublePointer factor = scratch.copy(r);
      DoublePointer right = scratch.copy(b);
      int panel = panelWidth(n, width);
      for (int first = 0; first < width; first += panel) {
        cblas_dtrsm(
            CblasRowMajor,
            CblasLeft,
            CblasUpper,
            DenseProducts.transposeFlag(transpose),
            CblasNonUnit,
            n,
            Math.min(panel, width - first),
            1,
            factor,
            n,
            right.getPointer(first),
            width);
      }
      return Optional.of(Scratch.readRowMajor(right, n, width)).filter(Matrices::isFinite);
    }
  }

  /**
   * Returns how many columns to solve for in one call. A small solve is split so that it stays on
   * one thread, as a product of its size does. If another core is busy, waiting for a second thread
   * takes many times as long as the solve.
   */
  private static int panelWidth(int n, int width) {
    int serial = MAX_SERIAL_ENTRIES / n / KERNEL_COLUMNS * KERNEL_COLUMNS;
    return serial > 0 && (double) n * n * width <= DenseProducts.SMALL_KERNEL_WORK ? serial : width;
  }

  /** Returns nothing if A may be singular or the solution overflows. */
  Optional<DMatrixRMaj> solve(DMatrixRMaj a, DMatrixRMaj b) {
    int n = a.numRows;
    int width = b.numCols;
    try (Scratch scratch = pool.take()) {
      DoublePointer factors = scratch.copy(a);
      Pivots pivots = factor(scratch, factors, n);
      if (!pivots.areSafelyNonzero()) {
        return Optional.empty();
      }
      // Aᵀ = PLU, so X = P L⁻ᵀ U⁻ᵀ B; read by rows, the array holds Uᵀ below and Lᵀ above.
      DoublePointer right = scratch.copy(b);
      cblas_dtrsm(
          CblasRowMajor,
          CblasLeft,
          CblasLower,
          CblasNoTrans,
          CblasNonUnit,
          n,
          width,
          1,
          factors,
          n,
          right,
          width);
      cblas_dtrsm(
          CblasRowMajor,
          CblasLeft,
          CblasUpper,
          CblasNoTrans,
          CblasUnit,
          n,
          width,
          1,
          factors,
          n,
          right,
          width);
      DMatrixRMaj x = Scratch.readRowMajor(right, n, width);
      double[] swap = new double[width];
      for (int i = n - 1; i >= 0; i--) {
        int other = (pivots.rows[i] - 1) * width;
        System.arraycopy(x.data, other, swap, 0, width);
        System.arraycopy(x.data, i * width, x.data, other, width);
        System.arraycopy(swap, 0, x.data, i * width, width);
      }
      return Optional.of(x).filter(Matrices::isFinite);
    }
  }

  /** Returns nothing if A may be singular or its elimination overflows. */
  Optional<Backend.Determinant> determinant(DMatrixRMaj a) {
    try (Scratch scratch = pool.take()) {
      Pivots pivots = factor(scratch, scratch.copy(a), a.numRows);
      if (!pivots.areSafelyNonzero()) {
        return Optional.empty();
      }
      int sign = 1;
      double logAbs = 0;
      for (int i = 0; i < a.numRows; i++) {
        if ((pivots.values[i] < 0) != (pivots.rows[i] != i + 1)) {
          sign = -sign;
        }
        logAbs += Math.log(Math.abs(pivots.values[i]));
      }
      return Optional.of(new Backend.Determinant(sign, logAbs));
    }
  }

  private static Pivots factor(Scratch scratch, DoublePointer a, int n) {
    IntPointer rows = scratch.ints(n);
    // The usual dgetrf is avoided: its threaded form needs more stack than a Java thread has.
    if (n <= MAX_UNBLOCKED_ORDER) {
      LAPACKE_dgetf2_work(LAPACK_COL_MAJOR, n, n, a, n, rows);
    } else {
      LAPACKE_dgetrf2_work(LAPACK_COL_MAJOR, n, n, a, n, rows);
    }
    Pivots pivots = new Pivots(n);
    rows.get(pivots.rows);
    Arrays.setAll(pivots.values, i -> a.get(i * (n + 1L)));
    return pivots;
  }

  private static Optional<DMatrixRMaj> upper(DoublePointer source, int n) {
    DMatrixRMaj r = Scratch.readRowMajor(source, n, n);
    for (int i = 1; i < n; i++) {
      Arrays.fill(r.data, i * n, i * n + i, 0);
    }
    return Optional.of(r).filter(Matrices::isFinite);
  }

  /** The diagonal of U, and the row (from 1) that each step swapped in. */
  private static final class Pivots {
    final double[] values;
    final int[] rows;

    Pivots(int n) {
      values = new double[n];
      rows = new int[n];
    }

    /**
     * LAPACK multiplies by reciprocals, so an exactly singular matrix may leave a pivot of rounding
     * size instead of zero. NaN and infinity fail this test too.
     */
    boolean areSafelyNonzero() {
      double smallest = Double.POSITIVE_INFINITY;
      double largest = 0;
      for (double value : values) {
        smallest = Math.min(smallest, Math.abs(value));
        largest = Math.max(largest, Math.abs(value));
      }
      return smallest > Math.max(MIN_RELATIVE_PIVOT * largest, MIN_PIVOT);
    }
  }
}
