package org.tangentia.manifolds.internal.sphere;

import java.util.Optional;
import java.util.function.BinaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.manifolds.internal.ScalarFunctions;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/**
 * The exponential map of the sphere, Rₓ(p) = cos‖p‖ x + sin‖p‖ p/‖p‖, with γ''(0) = −‖p‖² x and
 * parallel transport. Each point is normalized, so that rounding errors do not add up.
 */
final class SphereExp implements Retraction {
  @Override
  public Curve curve(TangentSpace space, DMatrixRMaj p) {
    return new GreatCircle(space.point(), p, Matrices.norm(p));
  }

  @Override
  public Optional<Retraction> power(int count) {
    return Optional.of(
        (space, p) ->
            new SphereGeodesics(SphereProduct.of(Shape.of(p), count))
                .greatCircles(space.point(), p));
  }

  private record GreatCircle(DMatrixRMaj x, DMatrixRMaj p, double speed) implements Curve {
    @Override
    public Step at(double alpha) {
      double angle = alpha * speed;
      double c = Math.cos(angle);
      double d = alpha * ScalarFunctions.sinc(angle);
      DMatrixRMaj y = Matrices.combine(c, x, d, p);
      double factor = Sphere.normalize(y);
      return new Step() {
        @Override
        public DMatrixRMaj point() {
          return y;
        }

        /**
         * Parallel transport: the component of v along p rotates with the great circle, and the
         * rest of v is unchanged.
         */
        @Override
        public DMatrixRMaj transport(TangentSpace target, DMatrixRMaj v) {
          if (angle == 0) {
            return v;
          }
          double along = Matrices.dot(p, v) / speed;
          DMatrixRMaj change = Matrices.combine(-Math.sin(angle), x, (c - 1) / speed, p);
          return target.project(Matrices.add(v, along, change));
        }

        @Override
        public Optional<BinaryOperator<DMatrixRMaj>> combination() {
          return Optional.of((u, v) -> Matrices.combine(factor * c, u, factor * d, v));
        }
      };
    }

    @Override
    public Optional<DMatrixRMaj> acceleration() {
      return Optional.of(Matrices.scale(-speed * speed, x));
    }
  }
}
