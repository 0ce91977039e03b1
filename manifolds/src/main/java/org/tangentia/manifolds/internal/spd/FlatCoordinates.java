package org.tangentia.manifolds.internal.spd;

import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.manifolds.internal.ClosedFormGeodesics;
import org.tangentia.manifolds.internal.Metric;
import org.tangentia.manifolds.internal.WithMetric;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;

/**
 * A metric on the definite matrices that is Euclidean in some coordinates φ(X). Its geodesics are
 * straight lines in them.
 */
interface FlatCoordinates extends Metric {
  /** Returns a manifold of definite matrices with such a metric. */
  static Manifold on(Manifold base, Function<DMatrixRMaj, FlatCoordinates> at) {
    return new WithMetric(
        base,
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

  /** Returns φ(X). */
  DMatrixRMaj value();

  /** Inverts φ. */
  DMatrixRMaj pointWith(DMatrixRMaj coordinates);

  /** Returns Dφ(X)[U]. */
  DMatrixRMaj derivative(DMatrixRMaj u);

  /** Inverts {@link #derivative}. */
  DMatrixRMaj velocity(DMatrixRMaj change);
}
