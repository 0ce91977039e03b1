package org.tangentia.manifolds.internal.stiefel;

import org.ejml.data.DMatrixRMaj;
import org.tangentia.manifolds.internal.Curves;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.TangentSpace;

/**
 * Rₓ(P) = (X + P)(I + PᵀP)^(−1/2) on the Stiefel manifold: the point nearest to X + P. It has
 * γ''(0) = −XPᵀP.
 */
final class StiefelPolar implements Retraction {
  private final Backend backend;

  StiefelPolar(Backend backend) {
    this.backend = backend;
  }

  @Override
  public Curve curve(TangentSpace space, DMatrixRMaj p) {
    return Curves.of(
        alpha -> Orthonormalization.POLAR.step(space.point(), alpha, p, backend),
        () -> backend.multiply(space.point(), Matrices.scale(-1, backend.gram(p))));
  }
}
