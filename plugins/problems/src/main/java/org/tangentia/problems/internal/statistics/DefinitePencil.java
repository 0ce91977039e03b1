package org.tangentia.problems.internal.statistics;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.problems.internal.matrix.DenseMatrices;
import org.tangentia.spi.Backend;
import org.tangentia.spi.NumericalException;

/**
 * The eigendecomposition of R⁻ᵀAR⁻¹ for positive definite A and X = RᵀR, in which the small
 * eigenvalues too have a small relative error, as their logarithms need.
 *
 * <p>The condition number of that matrix can be the product of those of A and X. Where it is large,
 * the eigenvalues are found as the squared singular values of CR⁻¹, with A = CᵀC, by the one-sided
 * Jacobi method. Their error then depends only on the conditions of A and X scaled to a unit
 * diagonal.
 */
final class DefinitePencil {
  /**
   * Up to this condition number the back end's eigensolver serves, which is several times faster
   * and leaves the least eigenvalue ten digits.
   */
  private static final double MODERATE_CONDITION = 1e6;

  /** A guard only: Jacobi's method converges quadratically, and takes about ten sweeps. */
  private static final int MOST_SWEEPS = 60;

  private DefinitePencil() {}

  static Backend.Eigen decompose(DMatrixRMaj a, DMatrixRMaj x, DMatrixRMaj r, Backend backend) {
    Backend.Eigen eigen = backend.eigen(DenseMatrices.whiten(r, a, backend));
    if (MODERATE_CONDITION * eigen.values().get(0) > eigen.values().get(a.numRows - 1)) {
      return eigen;
    }
    DMatrixRMaj transposed = backend.solveUpperTransposed(r, gradedFactor(a, x, backend));
    return ofGram(CommonOps_DDRM.transpose(transposed, null).get2DData());
  }

  /**
   * Returns Cᵀ for a C with CᵀC = A that is triangular in the order of falling aₖₖ/xₖₖ. Each row of
   * CR⁻¹ then has a scale of its own, and no large row's rounding errors swamp a small one.
   *
   * <p>C comes from A's Cholesky factor by a QR decomposition. Factoring the reordered A would
   * round differently for each order, and so make the cost jump as X moves.
   */
  private static DMatrixRMaj gradedFactor(DMatrixRMaj a, DMatrixRMaj x, Backend backend) {
    int n = a.numRows;
    int[] all = IntStream.range(0, n).toArray();
    int[] order =
        ascending(IntStream.range(0, n).mapToDouble(k -> x.get(k, k) / a.get(k, k)).toArray());
    DMatrixRMaj cholesky =
        backend
            .cholesky(a)
            .orElseThrow(() -> new NumericalException("a matrix is not positive definite"));
    DMatrixRMaj triangle = backend.qr(CommonOps_DDRM.extract(cholesky, all, n, order, n, null)).r();
    DMatrixRMaj transposed = a.createLike();
    CommonOps_DDRM.insert(CommonOps_DDRM.transpose(triangle, null), transposed, order, n, all, n);
    return transposed;
  }

  /** Decomposes MᵀM, by rotating the rows of M in place until they are orthogonal. */
  private static Backend.Eigen ofGram(double[][] rows) {
    int n = rows.length;
    boolean rotated = true;
    for (int sweep = 0; rotated; sweep++) {
      if (sweep == MOST_SWEEPS) {
        throw new NumericalException("the Jacobi method did not converge");
      }
      rotated = false;
      for (int i = 0; i < n; i++) {
        for (int j = i + 1; j < n; j++) {
          rotated |= orthogonalize(rows[i], rows[j]);
        }
      }
    }
    double[] squares =
        Arrays.stream(rows).mapToDouble(row -> Arrays.stream(row).map(v -> v * v).sum()).toArray();
    int[] order = ascending(squares);
    Backend.Eigen eigen = new Backend.Eigen(new DMatrixRMaj(n, 1), new DMatrixRMaj(n, n));
    for (int j = 0; j < n; j++) {
      eigen.values().set(j, squares[order[j]]);
      for (int i = 0; i < n; i++) {
        eigen.vectors().set(i, j, rows[order[j]][i] / Math.sqrt(squares[order[j]]));
      }
    }
    return eigen;
  }

  /** Rotates two rows to be orthogonal. Returns false if they are already, to rounding. */
  private static boolean orthogonalize(double[] p, double[] q) {
    double pp = 0;
    double qq = 0;
    double pq = 0;
    for (int k = 0; k < p.length; k++) {
      pp += p[k] * p[k];
      qq += q[k] * q[k];
      pq += p[k] * q[k];
    }
    if (!(Math.abs(pq) > p.length * Math.ulp(1.0) * Math.sqrt(pp) * Math.sqrt(qq))) {
      return false;
    }
    // The tangent is the smaller root of t² + 2ζt = 1.
    double zeta = (qq - pp) / (2 * pq);
    double tangent = Math.copySign(1, zeta) / (Math.abs(zeta) + Math.hypot(1, zeta));
    double cosine = 1 / Math.sqrt(1 + tangent * tangent);
    for (int k = 0; k < p.length; k++) {
      double before = p[k];
      p[k] = cosine * (before - tangent * q[k]);
      q[k] = cosine * (q[k] + tangent * before);
    }
    return true;
  }

  /** Returns the indices that sort the values. */
  private static int[] ascending(double[] values) {
    return IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> values[i]))
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
