package org.tangentia.openblas.internal;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dgeqrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dgesdd_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dorgqr_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsyevd_work;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;

import java.util.Optional;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/**
 * The QR, symmetric eigenvalue and singular value decompositions, for finite, nonempty matrices.
 * Each returns nothing if LAPACK fails or the result overflows. The workspaces have at least the
 * sizes that LAPACK documents for each routine.
 */
final class OrthogonalFactorizations {
  /** Workspace for this many columns at a time lets LAPACK use its blocked algorithms. */
  private static final int BLOCK_SIZE = 64;

  private final ScratchPool pool;

  OrthogonalFactorizations(ScratchPool pool) {
    this.pool = pool;
  }

  /**
   * Returns the thin QR decomposition, with a nonnegative diagonal in R. A is copied into
   * column-major order, because LAPACK's LQ decomposition of Aᵀ would access memory with a long
   * stride.
   */
  Optional<Backend.Qr> qr(DMatrixRMaj a) {
    int m = a.numRows;
    int n = a.numCols;
    DMatrixRMaj columns = CommonOps_DDRM.transpose(a, null);
    DMatrixRMaj r = new DMatrixRMaj(n, n);
    double[] signs = new double[n];
    try (Scratch scratch = pool.take()) {
      DoublePointer factors = scratch.copy(columns);
      DoublePointer tau = scratch.doubles(n);
      int workLength = BLOCK_SIZE * n;
      DoublePointer work = scratch.doubles(workLength);
      int info = LAPACKE_dgeqrf_work(LAPACK_COL_MAJOR, m, n, factors, m, tau, work, workLength);
      factors.get(columns.data);
      for (int i = 0; i < n; i++) {
        signs[i] = columns.data[i * m + i] < 0 ? -1 : 1;
        for (int j = i; j < n; j++) {
          r.data[i * n + j] = signs[i] * columns.data[j * m + i];
        }
      }
      info |= LAPACKE_dorgqr_work(LAPACK_COL_MAJOR, m, n, n, factors, m, tau, work, workLength);
      factors.get(columns.data);
      DMatrixRMaj q = new DMatrixRMaj(m, n);
      for (int i = 0; i < m; i++) {
        for (int j = 0; j < n; j++) {
          q.data[i * n + j] = signs[j] * columns.data[j * m + i];
        }
      }
      return info == 0 && Matrices.isFinite(r) && Matrices.isFinite(q)
          ? Optional.of(new Backend.Qr(q, r))
          : Optional.empty();
    }
  }

  /** Without {@code vectors}, the result's matrix of eigenvectors is empty. */
  Optional<Backend.Eigen> eigen(DMatrixRMaj a, boolean vectors) {
    int n = a.numRows;
    int workLength = BLOCK_SIZE * n + 1 + (vectors ? 2 * n * n : 0);
    int intWorkLength = 5 * n + 3;
    byte job = (byte) (vectors ? 'V' : 'N');
    try (Scratch scratch = pool.take()) {
      DoublePointer v = scratch.copy(a);
      DoublePointer w = scratch.doubles(n);
      int info =
          LAPACKE_dsyevd_work(
              LAPACK_COL_MAJOR,
              job,
              (byte) 'L',
              n,
              v,
              n,
              w,
              scratch.doubles(workLength),
              workLength,
              scratch.ints(intWorkLength),
              intWorkLength);
      DMatrixRMaj values = Scratch.readRowMajor(w, n, 1);
      if (info != 0 || !Matrices.isFinite(values)) {
        return Optional.empty();
      }
      DMatrixRMaj basis = new DMatrixRMaj(0, 0);
      if (vectors) {
        basis = Scratch.readRowMajor(v, n, n);
        CommonOps_DDRM.transpose(basis);
      }
      return Optional.of(new Backend.Eigen(values, basis));
    }
  }

  /** LAPACK sees Aᵀ = V Σ Uᵀ, and its column-major Uᵀ is our row-major U. */
  Optional<Backend.Svd> svd(DMatrixRMaj a) {
    int m = a.numRows;
    int n = a.numCols;
    int k = Math.min(m, n);
    int workLength = 4 * k * k + 3 * BLOCK_SIZE * k + Math.max(m, n);
    try (Scratch scratch = pool.take()) {
      DoublePointer in = scratch.copy(a);
      DoublePointer s = scratch.doubles(k);
      DoublePointer u = scratch.doubles((long) m * k);
      DoublePointer v = scratch.doubles((long) n * k);
      DoublePointer work = scratch.doubles(workLength);
      IntPointer intWork = scratch.ints(8L * k);
      int info =
          LAPACKE_dgesdd_work(
              LAPACK_COL_MAJOR, (byte) 'S', n, m, in, n, s, v, n, u, k, work, workLength, intWork);
      DMatrixRMaj values = Scratch.readRowMajor(s, k, 1);
      if (info != 0 || !Matrices.isFinite(values)) {
        return Optional.empty();
      }
      return Optional.of(
          new Backend.Svd(Scratch.readRowMajor(u, m, k), values, Scratch.readColumnMajor(v, n, k)));
    }
  }
}
