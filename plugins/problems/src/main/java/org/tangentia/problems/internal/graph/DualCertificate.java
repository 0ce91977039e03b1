package org.tangentia.problems.internal.graph;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.tangentia.linalg.SparseCholesky;
import org.tangentia.problems.internal.matrix.SparseMatrices;
import org.tangentia.spi.Backend;

/**
 * A shift ε with S + εI ≻ 0, which Cholesky's method proves. For the dual matrix S of a
 * semidefinite relaxation, it bounds how far a point is from the global minimum.
 *
 * @param tight whether the shift that was hoped for holds
 * @param inverse applies (S + εI)⁻¹, unless the factor does not fit and ε is Gershgorin's bound
 */
record DualCertificate(double shift, boolean tight, Optional<UnaryOperator<DMatrixRMaj>> inverse) {
  /** The ratio between a shift that fails and the one that is returned. */
  private static final double RESOLUTION = 2;

  static DualCertificate of(
      DMatrixSparseCSC s, double hoped, Optional<SparseCholesky> pattern, Backend backend) {
    double radius = SparseMatrices.oneNorm(s);
    if (pattern.isEmpty() || radius == 0) {
      return new DualCertificate(radius, radius <= hoped, Optional.empty());
    }
    // The computed factor is that of a matrix within about this distance.
    double rounding = 4 * Math.sqrt(s.numCols) * Math.ulp(radius);
    double low = Math.max(hoped, 4 * rounding);
    Optional<UnaryOperator<DMatrixRMaj>> inverse = pattern.get().invert(s, low - rounding, backend);
    if (inverse.isPresent()) {
      return new DualCertificate(low, true, inverse);
    }
    double high = 2 * RESOLUTION * radius;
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
