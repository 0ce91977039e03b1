package org.tangentia.internal.stopping;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.secondorder.QuadraticModel;

/**
 * Leaves a saddle or a maximum. It follows each direction in which the curvature is negative, or so
 * small that a slope or a higher derivative decides.
 */
final class SaddleProbe {
  /**
   * A direction is followed while the cost stays the same, up to so many times the size of the
   * point. With a condition number of 1e12, the cost changes only over such a distance.
   */
  private static final double REACH = 1e6;

  private SaddleProbe() {}

  static Optional<Decision> test(Neighbourhood around, QuadraticModel model) {
    for (DMatrixRMaj direction : model.doubtfulDirections()) {
      Optional<Decision> restart = RaySearch.eitherWay(around, direction, REACH);
      if (restart.isPresent()) {
        return restart;
      }
    }
    return Optional.empty();
  }
}
