package org.tangentia.manifolds.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.TangentSpace;

/** Builds the curves of retractions from formulas. */
final class Curves {
  private Curves() {}

  static Retraction.Curve of(
      DoubleFunction<Retraction.Step> steps, Supplier<DMatrixRMaj> acceleration) {
    return new Retraction.Curve() {
      @Override
      public Retraction.Step at(double alpha) {
        return steps.apply(alpha);
      }

      @Override
      public Optional<DMatrixRMaj> acceleration() {
        return Optional.of(acceleration.get());
      }
    };
  }

  /** Returns a step with a transport of its own. */
  static Retraction.Step step(DMatrixRMaj end, UnaryOperator<DMatrixRMaj> transport) {
    return new Retraction.Step() {
      @Override
      public DMatrixRMaj point() {
        return end;
      }

      @Override
      public DMatrixRMaj transport(TangentSpace target, DMatrixRMaj v) {
        return target.project(transport.apply(v));
      }
    };
  }

  /** Returns the geodesics whose distance is the length of the logarithm. */
  static Optional<Geodesics> geodesics(
      Manifold manifold, BinaryOperator<DMatrixRMaj> exp, BinaryOperator<DMatrixRMaj> log) {
    return Optional.of(
        new Geodesics() {
          @Override
          public DMatrixRMaj exp(DMatrixRMaj x, DMatrixRMaj u) {
            return exp.apply(x, u);
          }

          @Override
          public DMatrixRMaj log(DMatrixRMaj x, DMatrixRMaj y) {
            return log.apply(x, y);
          }

          @Override
          public double distance(DMatrixRMaj x, DMatrixRMaj y) {
            return manifold.at(x).norm(log(x, y));
          }
        });
  }

  static Optional<Geodesics> straightLines(Manifold manifold) {
    return geodesics(manifold, (x, u) -> Matrices.add(x, 1, u), (x, y) -> Matrices.add(y, -1, x));
  }

  /** Returns sin t / t. */
  static double sinc(double t) {
    return t == 0 ? 1 : Math.sin(t) / t;
  }

  /** Returns t / sin t for the angle t in [0, π) with the given cosine. */
  static double angleOverSine(double cosine) {
    return 1 / sinc(Math.acos(Math.min(1, cosine)));
  }

  /** Returns √t, where rounding may have made t negative. */
  static double root(double t) {
    return Math.sqrt(Math.max(0, t));
  }

  static double asinh(double t) {
    return Math.log1p(t + t * (t / (1 + Math.hypot(1, t))));
  }

  /** Applies a function to the entries of two matrices of one shape. */
  static DMatrixRMaj entrywise(DMatrixRMaj a, DMatrixRMaj b, DoubleBinaryOperator f) {
    DMatrixRMaj result = a.createLike();
    Arrays.setAll(result.data, i -> f.applyAsDouble(a.data[i], b.data[i]));
    return result;
  }

  /** Returns a direction at the norm of x, unless it is zero. */
  static Optional<DMatrixRMaj> asLargeAs(DMatrixRMaj x, DMatrixRMaj direction) {
    double factor = Matrices.norm(x) / Matrices.norm(direction);
    return Double.isFinite(factor)
        ? Optional.of(Matrices.scale(factor, direction))
        : Optional.empty();
  }
}
