package org.tangentia.manifolds.internal.spd;

import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.manifolds.internal.ClosedFormGeodesics;
import org.tangentia.manifolds.internal.Curves;
import org.tangentia.manifolds.internal.Decorator;
import org.tangentia.manifolds.internal.Metric;
import org.tangentia.manifolds.internal.WithMetric;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.TangentSpace;

/**
 * A metric on the definite matrices that is Euclidean in some coordinates φ(X). Its geodesics are
 * straight lines in them.
 */
interface FlatCoordinates extends Metric {
  /** Returns a manifold of definite matrices with such a metric. */
  static Manifold on(Manifold base, Function<DMatrixRMaj, FlatCoordinates> at, Backend backend) {
    return new WithMetric(
        new AlongGeodesics(base, at, backend),
        at::apply,
        manifold ->
            ClosedFormGeodesics.of(
                manifold,
                (x, u) -> {
                  FlatCoordinates from = at.apply(x);
                  return from.pointWith(Matrices.add(from.value(), 1, from.derivative(u)));
                },
                (x, y) -> {
                  FlatCoordinates from = at.apply(x);
                  return from.velocity(Matrices.add(at.apply(y).value(), -1, from.value()));
                }));
  }

  /**
   * Retracts by the exponential map, with parallel transport. The retractions of the other metrics
   * overshoot its steps by far at an ill-conditioned point.
   */
  record AlongGeodesics(
      Manifold base, Function<DMatrixRMaj, FlatCoordinates> coordinates, Backend backend)
      implements Decorator {
    @Override
    public TangentSpace at(DMatrixRMaj x) {
      return base.at(x);
    }

    @Override
    public Retraction retraction() {
      return (space, p) -> {
        FlatCoordinates from = coordinates.apply(space.point());
        DMatrixRMaj start = from.value();
        DMatrixRMaj change = from.derivative(p);
        return alpha -> {
          DMatrixRMaj y = from.pointWith(Matrices.add(start, alpha, change));
          if (!SpdPoint.isSafelyDefinite(y, backend)) {
            throw new NumericalException(
                "the step ends at a matrix that is not numerically positive definite");
          }
          FlatCoordinates to = coordinates.apply(y);
          return Curves.step(y, v -> to.velocity(from.derivative(v)));
        };
      };
    }
  }

  /** Returns φ(X). */
  DMatrixRMaj value();

  /** Inverts φ. */
  DMatrixRMaj pointWith(DMatrixRMaj coordinates);

  /** Returns Dφ(X)[U]. */
  DMatrixRMaj derivative(DMatrixRMaj u);

  /** Inverts {@link #derivative}. */
  DMatrixRMaj velocity(DMatrixRMaj change);
}
