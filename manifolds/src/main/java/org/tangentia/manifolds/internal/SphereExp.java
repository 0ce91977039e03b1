package org.tangentia.manifolds.internal;

import java.util.Optional;
import java.util.function.BinaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Context;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.RetractionProvider;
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

  private record GreatCircle(DMatrixRMaj x, DMatrixRMaj p, double speed) implements Curve {
    @Override
    public Step at(double alpha) {
      double angle = alpha * speed;
      double c = Math.cos(angle);
      double d = alpha * sinc(angle);
      DMatrixRMaj y = Matrices.combine(c, x, d, p);
      double factor = Sphere.normalize(y);
      return new Step() {
        @Override
        public DMatrixRMaj point() {
          return y;
        }

        /** The part of v along p turns with the circle, and the rest stays. */
        @Override
        public DMatrixRMaj transport(TangentSpace target, DMatrixRMaj v) {
          if (angle == 0) {
            return v;
          }
          double along = Matrices.dot(p, v) / speed;
          DMatrixRMaj turn = Matrices.combine(-Math.sin(angle), x, (c - 1) / speed, p);
          return target.project(Matrices.add(v, along, turn));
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

    private static double sinc(double angle) {
      return angle == 0 ? 1 : Math.sin(angle) / angle;
    }
  }

  /** Provides {@code exp}. */
  public static final class Factory extends RetractionProvider {
    /** Creates the provider. */
    public Factory() {
      super(Sphere.NAME, "exp", "The exponential map: along a great circle");
    }

    @Override
    public Retraction create(Context context) {
      return new SphereExp();
    }
  }
}
