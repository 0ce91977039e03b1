package org.tangentia.manifolds.internal;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Context;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.RetractionProvider;
import org.tangentia.spi.TangentSpace;

/** Rₓ(p) = x + p, the exponential map of Euclidean space. */
final class EuclideanAddition implements Retraction {
  @Override
  public Curve curve(TangentSpace space, DMatrixRMaj p) {
    return new Curve() {
      @Override
      public Step at(double alpha) {
        return new CombinedStep(
            Matrices.add(space.point(), alpha, p), (u, v) -> Matrices.add(u, alpha, v));
      }

      @Override
      public Optional<DMatrixRMaj> acceleration() {
        return Optional.of(p.createLike());
      }
    };
  }

  /** Provides {@code addition}. */
  public static final class Factory extends RetractionProvider {
    /** Creates the provider. */
    public Factory() {
      super(Euclidean.NAME, "addition", "The sum x + p");
    }

    @Override
    public Retraction create(Context context) {
      return new EuclideanAddition();
    }
  }
}
