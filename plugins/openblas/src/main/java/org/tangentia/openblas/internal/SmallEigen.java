package org.tangentia.openblas.internal;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dorgtr_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsterf_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsytrd_work;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;

import java.util.Optional;
import org.bytedeco.javacpp.DoublePointer;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/**
 * The eigendecomposition of a small symmetric matrix, on the calling thread alone. LAPACK's divide
 * and conquer wakes OpenBLAS's threads at any size, which makes concurrent calls three times
 * slower.
 *
 * <p>LAPACK gives A = QTQᵀ and the eigenvalues of the tridiagonal T. Each eigenvector of T comes
 * from one twisted factorization (Parlett and Dhillon). Its error is ε‖T‖ over the gap to the next
 * eigenvalue, and one Newton–Schulz step restores orthogonality.
 */
final class SmallEigen {
  /** Above this order, LAPACK's divide and conquer has enough work for its threads. */
  static final int MAX_ORDER = 96;

  /** A Newton–Schulz step squares the loss of orthogonality, so up to √ε one step removes it. */
  private static final double MAX_ORTHOGONALITY_ERROR = 1e-8;

  /** The least ‖T‖ that is accepted, so that products of entries do not underflow. */
  private static final double MIN_NORM = 1e-100;

  /** The largest ‖T‖ that is accepted, so that products of entries do not overflow. */
  private static final double MAX_NORM = 1e100;

  /** A pivot of exactly 0 is replaced by this multiple of ‖T‖, a change far below rounding. */
  private static final double ZERO_PIVOT = 1e-40;

  private final int n;
  private final double[] diagonal;
  private final double[] offDiagonal;

  /** The subdiagonal of L in T − λI = LDLᵀ, which is factored from the top. */
  private final double[] lowerMultipliers;

  /** The superdiagonal of U in T − λI = UDUᵀ, which is factored from the bottom. */
  private final double[] upperMultipliers;

  private SmallEigen(int n) {
    this.n = n;
    diagonal = new double[n];
    offDiagonal = new double[n];
    lowerMultipliers = new double[n];
    upperMultipliers = new double[n];
  }

  /**
   * Returns nothing if eigenvalues lie too close together, or if ‖A‖ is extremely large or small.
   */
  static Optional<Backend.Eigen> of(DMatrixRMaj a, ScratchPool pool) {
    try (Scratch scratch = pool.take()) {
      return new SmallEigen(a.numRows).decompose(a, scratch);
    }
  }

  private Optional<Backend.Eigen> decompose(DMatrixRMaj a, Scratch scratch) {
    DoublePointer q = scratch.copy(a);
    DoublePointer d = scratch.doubles(n);
    DoublePointer e = scratch.doubles(n);
    DoublePointer tau = scratch.doubles(n);
    DoublePointer work = scratch.doubles(n); // The least workspace keeps LAPACK unblocked.
    int info = LAPACKE_dsytrd_work(LAPACK_COL_MAJOR, (byte) 'L', n, q, n, d, e, tau, work, 1);
    d.get(diagonal);
    e.get(offDiagonal, 0, n - 1);
    info |= LAPACKE_dsterf_work(n, d, e);
    DMatrixRMaj values = Scratch.readRowMajor(d, n, 1);
    double norm = Math.max(-values.get(0), values.get(n - 1));
    DMatrixRMaj z = new DMatrixRMaj(n, n);
    for (int k = 0; k < n; k++) {
      if (info != 0
          || !(norm > MIN_NORM
              && norm < MAX_NORM
              && eigenvector(values.get(k), norm, z.data, k * n) <= n * Math.ulp(norm))) {
        return Optional.empty();
      }
    }
    DoublePointer rows = scratch.copy(z);
    DoublePointer gram = scratch.doubles((long) n * n);
    cblas_dgemm(
        CblasRowMajor, CblasNoTrans, CblasTrans, n, n, n, -0.5, rows, n, rows, n, 0, gram, n);
    gram.get(z.data);
    for (int i = 0; i < n; i++) {
      z.data[i * n + i] += 0.5;
    }
    if (!(Matrices.norm(z) <= MAX_ORTHOGONALITY_ERROR)
        || LAPACKE_dorgtr_work(LAPACK_COL_MAJOR, (byte) 'L', n, q, n, tau, work, n) != 0) {
      return Optional.empty();
    }
    // With Z's rows as vectors, V = QZᵀ(I + C) for C = (I − ZZᵀ)/2. Read by rows, q holds Qᵀ.
    for (int i = 0; i < n; i++) {
      z.data[i * n + i] += 1;
    }
    DoublePointer orthogonalized = scratch.doubles((long) n * n);
    cblas_dgemm(
        CblasRowMajor,
        CblasNoTrans,
        CblasNoTrans,
        n,
        n,
        n,
        1,
        gram.put(z.data),
        n,
        rows,
        n,
        0,
        orthogonalized,
        n);
    cblas_dgemm(
        CblasRowMajor, CblasTrans, CblasTrans, n, n, n, 1, q, n, orthogonalized, n, 0, rows, n);
    rows.get(z.data);
    return Optional.of(new Backend.Eigen(values, z));
  }

  /** Writes a unit eigenvector of T for λ into z, and returns its residual. */
  private double eigenvector(double lambda, double norm, double[] z, int first) {
    double tiny = ZERO_PIVOT * norm;
    double top = diagonal[0] - lambda;
    double bottom = diagonal[n - 1] - lambda;
    for (int i = 0, j = n - 1; i < n - 1; i++, j--) {
      lowerMultipliers[i] = offDiagonal[i] / (top == 0 ? tiny : top);
      upperMultipliers[j] = offDiagonal[j - 1] / (bottom == 0 ? tiny : bottom);
      top = diagonal[i + 1] - lambda - lowerMultipliers[i] * offDiagonal[i];
      bottom = diagonal[j - 1] - lambda - upperMultipliers[j] * offDiagonal[j - 1];
    }
    // The twist is the row where the two factorizations meet with the least pivot γ.
    int twist = n - 1;
    double least = Math.abs(top);
    for (int i = 0; i < n - 1; i++) {
      double gamma =
          Math.abs(
              diagonal[i]
                  - lambda
                  - upperMultipliers[i + 1] * offDiagonal[i]
                  - (i == 0 ? 0 : lowerMultipliers[i - 1] * offDiagonal[i - 1]));
      if (gamma < least) {
        least = gamma;
        twist = i;
      }
    }
    return least / solveFromTwist(twist, z, first);
  }

  /** Solves outwards from z = 1 at the twist, normalizes, and returns the norm that z had. */
  private double solveFromTwist(int twist, double[] z, int first) {
    double square = 1;
    z[first + twist] = 1;
    for (int i = twist - 1; i >= 0; i--) {
      z[first + i] = -lowerMultipliers[i] * z[first + i + 1];
      square += z[first + i] * z[first + i];
    }
    for (int i = twist + 1; i < n; i++) {
      z[first + i] = -upperMultipliers[i] * z[first + i - 1];
      square += z[first + i] * z[first + i];
    }
    double inverse = 1 / Math.sqrt(square);
    for (int i = 0; i < n; i++) {
      z[first + i] *= inverse;
    }
    return Math.sqrt(square);
  }
}
