package org.tangentia.internal.stopping;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.internal.evaluation.FloatingPoint;
import org.tangentia.spi.Matrices;

/** Finds the rounding error of the cost at a point. */
public final class NoiseEstimator {
  /** Each entry is perturbed by up to so many ε, which changes how every operation on it rounds. */
  private static final double PERTURBATION = 4;

  /** The number of perturbations. With fewer, all of them may have little effect by chance. */
  private static final int SAMPLES = 4;

  /** The bound is so many times the largest change in those few samples. */
  private static final double MARGIN = 4;

  /** A retracted perturbation counts up to this relative distance, some thousand ε. */
  private static final double NEIGHBOURHOOD = 1e-12;

  private NoiseEstimator() {}

  /** Returns the error from rounding x and f alone. Cancellation within the cost can add to it. */
  static double estimate(CachedIterate x) {
    return PERTURBATION * FloatingPoint.EPSILON * x.costScale();
  }

  /** Returns a bound on the error, from the scatter of the cost at the nearest neighbours of x. */
  public static double measure(CachedIterate x) {
    RandomGenerator random = new Random(1);
    double scatter = 0;
    for (int sample = 0; sample < SAMPLES; sample++) {
      DMatrixRMaj u = x.point().createLike();
      Arrays.setAll(u.data, i -> x.point().data[i] * (2 * random.nextDouble() - 1));
      double change =
          x.at(neighbours(x, u), PERTURBATION * FloatingPoint.EPSILON)
              .filter(
                  y ->
                      Matrices.norm(Matrices.add(y.point(), -1, x.point()))
                          <= NEIGHBOURHOOD * Matrices.norm(x.point()))
              .map(y -> FloatingPoint.finiteOrNaN(() -> Math.abs(y.cost() - x.cost())))
              .orElse(Double.NaN);
      scatter = change > scatter ? change : scatter;
    }
    return Math.max(estimate(x), MARGIN * scatter);
  }

  /**
   * Points are off the manifold by as much as this anyway, but some costs insist on the retraction.
   */
  private static DoubleFunction<DMatrixRMaj> neighbours(CachedIterate x, DMatrixRMaj u) {
    DMatrixRMaj tangent = x.space().project(u);
    return x.evaluator().objective().isDefinedOffManifold()
        ? h -> Matrices.add(x.point(), h, tangent)
        : h -> x.curve(tangent).at(h).point();
  }
}
