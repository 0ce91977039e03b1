package org.tangentia.manifolds.internal;

import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.RetractionProvider;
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

  /** Provides {@code polar}. */
  public static final class Factory extends RetractionProvider {
    /** Creates the provider. */
    public Factory() {
      super(Stiefel.NAME, "polar", "The polar factor of X + P, which is the nearest point");
    }

    @Override
    public Retraction create(Context context) {
      return new StiefelPolar(context.backend());
    }
  }
}
