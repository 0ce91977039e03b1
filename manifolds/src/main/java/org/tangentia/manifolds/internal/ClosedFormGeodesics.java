package org.tangentia.manifolds.internal;

import java.util.Optional;
import java.util.function.BinaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;

/** Builds {@link Geodesics} from formulas for the exponential and logarithmic maps. */
public final class ClosedFormGeodesics {
  private ClosedFormGeodesics() {}

  /**
   * Returns the geodesics with these exponential and logarithmic maps, and the distance ‖logₓ(y)‖ₓ.
   */
  public static Optional<Geodesics> of(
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

  /** Returns the geodesics of a flat metric: expₓ(u) = x + u and logₓ(y) = y − x. */
  public static Optional<Geodesics> straightLines(Manifold manifold) {
    return of(manifold, (x, u) -> Matrices.add(x, 1, u), (x, y) -> Matrices.add(y, -1, x));
  }
}
