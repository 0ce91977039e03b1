package org.tangentia.directions.internal;

import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.TangentSpace;

/** What scaled direction rules share. */
final class Steps {
  private Steps() {}

  /**
   * Returns the γ for which the step γu changes x by about its own size: the length to take while
   * nothing is known of the curvature.
   */
  static double blindLength(TangentSpace space, DMatrixRMaj u) {
    double scale = space.scale();
    return (scale > 0 ? scale : 1) / space.norm(u);
  }

  /** Returns the preconditioned negative gradient, with that length. */
  static DMatrixRMaj blind(Iterate x) {
    DMatrixRMaj z = x.precondition(x.gradient());
    return Matrices.scale(-blindLength(x.space(), z), z);
  }
}
