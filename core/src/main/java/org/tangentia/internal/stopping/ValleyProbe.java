package org.tangentia.internal.stopping;

import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.evaluation.CachedIterate;

/**
 * Recognizes a point that has run along a valley without end, as a·exp(−t/b) + c does when it tends
 * to a straight line. The variables grow together until their effects cancel to rounding, and the
 * slope along the valley is lost.
 */
final class ValleyProbe {
  /** Some variable must have grown by this factor since the start. */
  private static final double GROWTH = 100;

  /**
   * Terms whose curvatures cancel to this share have themselves cancelled to six or seven digits.
   */
  private static final double CANCELLATION = 1e-13;

  /** A cost within so many times its rounding error may be a minimum of 0. */
  private static final double NOISY_ZERO = 1e3;

  /** A Hessian product that changes by this share, far above rounding, shows a nonlinear model. */
  private static final double NONLINEARITY = 1e-3;

  private ValleyProbe() {}

  /**
   * The curvature along x must be nothing beside that along a random direction of the same size.
   * That is also so for a cost that ignores the scale of x, and for an ill-conditioned linear fit.
   * Half of x has the same cost in the first case, and the same Hessian in the second.
   */
  static Optional<Decision> test(Neighbourhood around) {
    CachedIterate x = around.centre();
    if (x.evaluator().sizes().growth(x.point()) <= GROWTH || !x.hasExactHessian()) {
      return Optional.empty();
    }
    DMatrixRMaj along = x.space().project(x.point());
    DMatrixRMaj other = x.randomTangent(along);
    if (!(Math.abs(x.curvature(along)) < CANCELLATION * Math.abs(x.curvature(other)))
        || Math.abs(x.cost()) <= NOISY_ZERO * around.noise()) {
      return Optional.empty();
    }
    Neighbourhood.Sample half = around.sample(t -> x.curve(along).at(t).point(), -0.5);
    return half.point()
        .filter(
            y ->
                half.level() != Neighbourhood.Level.SAME
                    && differ(x.hessianForm(other), y.hessianForm(y.space().project(other))))
        .map(y -> PlateauProbe.PLATEAU);
  }

  private static boolean differ(DMatrixRMaj a, DMatrixRMaj b) {
    return IntStream.range(0, a.getNumElements())
        .anyMatch(i -> Math.abs(a.get(i) - b.get(i)) > NONLINEARITY * Math.abs(a.get(i)));
  }
}
