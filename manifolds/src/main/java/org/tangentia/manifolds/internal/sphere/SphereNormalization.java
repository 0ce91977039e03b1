package org.tangentia.manifolds.internal.sphere;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.manifolds.internal.CombinedStep;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/** Rₓ(p) = (x + p)/‖x + p‖ on the sphere, with γ''(0) = −‖p‖² x. */
final class SphereNormalization implements Retraction {
  @Override
  public Curve curve(TangentSpace space, DMatrixRMaj p) {
    DMatrixRMaj x = space.point();
    return new Curve() {
      @Override
      public Step at(double alpha) {
        DMatrixRMaj y = Matrices.add(x, alpha, p);
        double factor = Sphere.normalize(y);
        return new CombinedStep(y, (u, v) -> Matrices.combine(factor, u, factor * alpha, v));
      }

      @Override
      public Optional<DMatrixRMaj> acceleration() {
        return Optional.of(Matrices.scale(-Matrices.dot(p, p), x));
      }
    };
  }

  @Override
  public Optional<Retraction> power(int count) {
    return Optional.of(
        (space, p) -> SphereProduct.of(Shape.of(p), count).normalizedLines(space.point(), p));
  }
}
