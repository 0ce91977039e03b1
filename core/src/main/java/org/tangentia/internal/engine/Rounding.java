package org.tangentia.internal.engine;

import java.util.Arrays;
import java.util.Random;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Matrices;

/** Measures what rounding does to the cost and the gradient at a point. */
final class Rounding {
  private static final double EPSILON = 0x1p-52;

  /** How far above the estimate of its own error a gradient still counts as rounding. */
  private static final double GRADIENT_MARGIN = 64;

  /** Entries below this share of the typical entry are perturbed as if they had that size. */
  private static final double SMALLEST_ENTRY = 1e-8;

  private static final double NEIGHBOURHOOD = 1e-12;
  private static final int COST_SAMPLES = 4;
  private static final int GRADIENT_SAMPLES = 3;

  private Rounding() {}

  /** Returns a bound on the error of the cost, from its scatter at the neighbours of x. */
  static double ofCost(Point x) {
    RandomGenerator random = new Random(1);
    double scatter = 0;
    for (int i = 0; i < COST_SAMPLES; i++) {
      DMatrixRMaj u = perturbation(x, 0, random);
      double gap = Trials.finiteOrNaN(() -> gap(x, x.moved(u, 4 * EPSILON)));
      scatter = gap > scatter ? gap : scatter;
    }
    return 8 * scatter;
  }

  /**
   * Near an edge of the manifold, a step of a few ε may be long in the metric, and lead far away.
   */
  private static double gap(Point x, Point y) {
    return Matrices.norm(Matrices.add(y.x, -1, x.x)) <= NEIGHBOURHOOD * Matrices.norm(x.x)
        ? Math.abs(y.cost() - x.cost())
        : Double.NaN;
  }

  /**
   * Returns the gradient norm under which x is stationary to working precision: what rounding each
   * entry of x does to the gradient, plus the error of projecting ∇f.
   *
   * @param startNorm the norm of the start, which gives a size to a point that tends to zero
   */
  static double ofGradient(Point x, double startNorm) {
    double floor =
        Trials.finiteOrNaN(
            () -> {
              DMatrixRMaj u = perturbation(x, startNorm, new Random(1));
              return GRADIENT_MARGIN * EPSILON * (x.space().norm(x.hessian(u)) + normalPart(x));
            });
    return Double.isNaN(floor) ? 0 : floor;
  }

  /**
   * Whether each entry of the gradient is within its own rounding error. The norms alone would let
   * a huge curvature in one entry excuse the gradient in all others.
   */
  static boolean explainsEachEntry(Point x, double startNorm) {
    RandomGenerator random = new Random(2);
    double[] errors = new double[x.x.getNumElements()];
    for (int sample = 0; sample < GRADIENT_SAMPLES; sample++) {
      double[] response = x.hessian(perturbation(x, startNorm, random)).data;
      Arrays.setAll(
          errors, i -> Math.max(errors[i], GRADIENT_MARGIN * EPSILON * Math.abs(response[i])));
    }
    DMatrixRMaj excess = x.x.createLike();
    Arrays.setAll(excess.data, i -> Math.max(0, Math.abs(x.gradient().data[i]) - errors[i]));
    // Among many entries, a few estimates are too low by chance.
    double chance =
        Math.sqrt(errors.length) * Arrays.stream(errors).filter(error -> error > 0).min().orElse(0);
    return Matrices.norm(excess) <= chance + GRADIENT_MARGIN * EPSILON * normalPart(x);
  }

  private static double normalPart(Point x) {
    DMatrixRMaj egrad = x.euclideanGradient();
    return x.scene.manifold.isEmbedded()
        ? Matrices.norm(Matrices.add(egrad, -1, x.space().project(egrad)))
        : 0;
  }

  /** A random tangent vector whose entries have about the sizes of those of x. */
  private static DMatrixRMaj perturbation(Point x, double startNorm, RandomGenerator random) {
    DMatrixRMaj u = x.x.createLike();
    double least =
        SMALLEST_ENTRY * Math.max(Matrices.norm(x.x), startNorm) / Math.sqrt(u.data.length);
    for (int i = 0; i < u.data.length; i++) {
      u.data[i] = (Math.abs(x.x.data[i]) + least) * (4 * random.nextDouble() - 2);
    }
    return x.space().project(u);
  }
}
