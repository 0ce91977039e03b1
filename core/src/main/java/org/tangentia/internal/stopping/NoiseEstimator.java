package org.tangentia.internal.stopping;

import java.util.Arrays;
import java.util.Random;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.internal.evaluation.FloatingPoint;
import org.tangentia.spi.Matrices;

/** Measures what rounding does to the cost and the gradient at a point. */
public final class NoiseEstimator {

  /** How far above the estimate of its own error a gradient still counts as rounding. */
  private static final double GRADIENT_MARGIN = 64;

  /** Entries below this share of the typical entry are perturbed as if they had that size. */
  private static final double SMALLEST_ENTRY = 1e-8;

  /** A perturbed point counts as a neighbour up to this relative distance, some thousand ε. */
  private static final double NEIGHBOURHOOD = 1e-12;

  /** The bound on the cost's error is so many times the largest scatter in a few samples. */
  private static final double COST_MARGIN = 8;

  /** The numbers of random perturbations. With fewer, all of them may be small by chance. */
  private static final int COST_SAMPLES = 4;

  private static final int GRADIENT_SAMPLES = 3;

  private NoiseEstimator() {}

  /** Whether the gradient at x is within its rounding error, in norm and in each entry. */
  static boolean hidesGradient(CachedIterate x, StartSize start) {
    return x.gradientNorm() <= ofGradient(x, start) && explainsEachEntry(x, start);
  }

  /** Returns a bound on the error of the cost, from its scatter at the neighbours of x. */
  public static double ofCost(CachedIterate x) {
    RandomGenerator random = new Random(1);
    double scatter = 0;
    for (int i = 0; i < COST_SAMPLES; i++) {
      DMatrixRMaj u = perturbation(x, 0, random);
      double gap = FloatingPoint.finiteOrNaN(() -> gap(x, x.moved(u, 4 * FloatingPoint.EPSILON)));
      scatter = gap > scatter ? gap : scatter;
    }
    return COST_MARGIN * scatter;
  }

  /**
   * Near an edge of the manifold, a step of a few ε may be long in the metric, and lead far away.
   */
  private static double gap(CachedIterate x, CachedIterate y) {
    return Matrices.norm(Matrices.add(y.point(), -1, x.point()))
            <= NEIGHBOURHOOD * Matrices.norm(x.point())
        ? Math.abs(y.cost() - x.cost())
        : Double.NaN;
  }

  /**
   * Returns the gradient norm under which x is stationary to working precision: what rounding each
   * entry of x does to the gradient, plus the error of projecting ∇f.
   */
  static double ofGradient(CachedIterate x, StartSize start) {
    double floor =
        FloatingPoint.finiteOrNaN(
            () -> {
              DMatrixRMaj u = perturbation(x, start.norm(), new Random(1));
              return GRADIENT_MARGIN
                  * FloatingPoint.EPSILON
                  * (x.space().norm(x.hessian(u)) + normalPart(x));
            });
    return Double.isNaN(floor) ? 0 : floor;
  }

  /**
   * Whether each entry of the gradient is within its own rounding error. The norms alone would let
   * a huge curvature in one entry excuse the gradient in all others.
   */
  static boolean explainsEachEntry(CachedIterate x, StartSize start) {
    RandomGenerator random = new Random(2);
    double[] errors = new double[x.point().getNumElements()];
    for (int sample = 0; sample < GRADIENT_SAMPLES; sample++) {
      double[] response = x.hessian(perturbation(x, start.norm(), random)).data;
      Arrays.setAll(
          errors,
          i ->
              Math.max(errors[i], GRADIENT_MARGIN * FloatingPoint.EPSILON * Math.abs(response[i])));
    }
    DMatrixRMaj excess = x.point().createLike();
    Arrays.setAll(excess.data, i -> Math.max(0, Math.abs(x.gradient().data[i]) - errors[i]));
    // Among many entries, a few estimates are too low by chance.
    double chance =
        Math.sqrt(errors.length) * Arrays.stream(errors).filter(error -> error > 0).min().orElse(0);
    return Matrices.norm(excess)
        <= chance + GRADIENT_MARGIN * FloatingPoint.EPSILON * normalPart(x);
  }

  private static double normalPart(CachedIterate x) {
    DMatrixRMaj egrad = x.euclideanGradient();
    return x.evaluator().manifold().isEmbedded()
        ? Matrices.norm(Matrices.add(egrad, -1, x.space().project(egrad)))
        : 0;
  }

  /** A random tangent vector whose entries have about the sizes of those of x. */
  private static DMatrixRMaj perturbation(
      CachedIterate x, double startNorm, RandomGenerator random) {
    DMatrixRMaj u = x.point().createLike();
    double least =
        SMALLEST_ENTRY * Math.max(Matrices.norm(x.point()), startNorm) / Math.sqrt(u.data.length);
    for (int i = 0; i < u.data.length; i++) {
      u.data[i] = (Math.abs(x.point().data[i]) + least) * (4 * random.nextDouble() - 2);
    }
    return x.space().project(u);
  }
}
