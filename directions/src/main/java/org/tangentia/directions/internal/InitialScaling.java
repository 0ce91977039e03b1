package org.tangentia.directions.internal;

import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.TangentSpace;

/** The length of a first direction, before a rule has learnt anything of the curvature. */
final class InitialScaling {
  private InitialScaling() {}

  /** Returns the γ for which the step γu changes x by about its own size. */
  static double factor(TangentSpace space, DMatrixRMaj u) {
    double scale = space.scale();
    return (scale > 0 ? scale : 1) / space.norm(u);
  }

  /** Returns the preconditioned negative gradient, with that length. */
  static DMatrixRMaj gradientStep(Iterate x) {
    DMatrixRMaj z = x.precondition(x.gradient());
    return Matrices.scale(-factor(x.space(), z), z);
  }
}
