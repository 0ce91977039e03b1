package org.tangentia.spi;

import org.ejml.data.DMatrixRMaj;

/**
 * The shortest curves of a manifold, in closed form. Implementations are immutable and thread-safe.
 * For short u, log(x, exp(x, u)) = u and distance(x, exp(x, u)) = ‖u‖ₓ.
 */
public interface Geodesics {
  /** Returns the end of the geodesic from x with velocity u, which is tangent at x. */
  DMatrixRMaj exp(DMatrixRMaj x, DMatrixRMaj u);

  /** Returns a shortest tangent u at x with exp(x, u) = y, also where there are several. */
  DMatrixRMaj log(DMatrixRMaj x, DMatrixRMaj y);

  /** Returns ‖log(x, y)‖ₓ, with an error near ε also for points that are close. */
  double distance(DMatrixRMaj x, DMatrixRMaj y);
}
