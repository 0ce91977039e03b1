package org.tangentia.spi;

import org.ejml.data.DMatrixRMaj;

/**
 * The shortest curves of a manifold. Implementations are immutable and thread-safe. For short u,
 * log(x, exp(x, u)) = u and distance(x, exp(x, u)) = ‖u‖ₓ.
 */
public interface Geodesics {
  /** Returns the end of the geodesic from x with velocity u, which is tangent at x. */
  DMatrixRMaj exp(DMatrixRMaj x, DMatrixRMaj u);

  /** Returns a shortest tangent u at x with exp(x, u) = y, also where there are several. */
  DMatrixRMaj log(DMatrixRMaj x, DMatrixRMaj y);

  /** Returns ‖log(x, y)‖ₓ, with an error near ε also for points that are close. */
  double distance(DMatrixRMaj x, DMatrixRMaj y);

  /**
   * False if the logarithm is found by iteration. It then costs as much as many retractions. For
   * distant points it may find a geodesic that is not the shortest, or throw {@link
   * NumericalException}.
   */
  default boolean isClosedForm() {
    return true;
  }
}
