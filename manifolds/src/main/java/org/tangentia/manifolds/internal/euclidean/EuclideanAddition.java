package org.tangentia.manifolds.internal.euclidean;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.manifolds.internal.CombinedStep;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.TangentSpace;

/** Rₓ(p) = x + p, the exponential map of Euclidean space. */
public final class EuclideanAddition implements Retraction {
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

  @Override
  public Optional<Retraction> power(int count) {
    return Optional.of(this);
  }
}
