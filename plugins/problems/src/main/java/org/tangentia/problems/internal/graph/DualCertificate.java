package org.tangentia.problems.internal.graph;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.tangentia.linalg.SparseCholesky;
import org.tangentia.problems.internal.matrix.SparseMatrices;
import org.tangentia.spi.Backend;

/**
 * A shift ε for which a Cholesky factorization proves S + εI ≻ 0. For the dual matrix S of a
 * semidefinite relaxation, ε bounds how far the cost at a point is above the global minimum.
 *
 * @param shift the number ε
 * @param tight whether ε meets the target, up to rounding, so that the point counts as certified
 * @param inverse applies (S + εI)⁻¹. It is empty if no factor was computed, as when it does not fit
 *     in memory and ε is Gershgorin's bound
 */
record DualCertificate(double shift, boolean tight, Optional<UnaryOperator<DMatrixRMaj>> inverse) {
  /**
   * The search ends when ε is within this factor of a shift that fails. Each step costs a
   * factorization.
   */
  private static final double RESOLUTION = 2;

  /**
   * The margin on the estimate √n · ulp(‖S‖) of the rounding error, and of any shift over that
   * error.
   */
  private static final int SAFETY_FACTOR = 4;

  /**
   * Tries the target shift first. If that fails, it bisects on a logarithmic scale.
   *
   * @param pattern the symbolic factorization of S, unless the factor would not fit in memory
   */
  static DualCertificate of(
      DMatrixSparseCSC s, double target, Optional<SparseCholesky> pattern, Backend backend) {
    double norm = SparseMatrices.oneNorm(s);
    if (pattern.isEmpty() || norm == 0) {
      return new DualCertificate(norm, norm <= target, Optional.empty());
    }
    // The computed factor is exact for a matrix within about this distance of S, so each shift is
    // tested with that much subtracted.
    double rounding = SAFETY_FACTOR * Math.sqrt(s.numCols) * Math.ulp(norm);
    double low = Math.max(target, SAFETY_FACTOR * rounding);
    Optional<UnaryOperator<DMatrixRMaj>> inverse = pattern.get().invert(s, low - rounding, backend);
    if (inverse.isPresent()) {
      return new DualCertificate(low, true, inverse);
    }
    double high = 2 * RESOLUTION * norm;
    while (high > RESOLUTION * low) {
      double middle = Math.sqrt(low) * Math.sqrt(high);
      Optional<UnaryOperator<DMatrixRMaj>> found =
          pattern.get().invert(s, middle - rounding, backend);
      if (found.isPresent()) {
        high = middle;
        inverse = found;
      } else {
        low = middle;
      }
    }
    return new DualCertificate(high, false, inverse);
  }
}
