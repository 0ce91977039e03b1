package org.tangentia.internal.engine;

import java.util.Random;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.linalg.Matrices;

/** Measures what rounding does to the cost and the gradient at a point. */
final class Rounding {
  private static final double EPSILON = 0x1p-52;

  /** How far above the estimate of its own error a gradient still counts as rounding. */
  private static final double GRADIENT_MARGIN = 64;

  /** Entries below this share of the typical entry are perturbed as if they had that size. */
  private static final double SMALLEST_ENTRY = 1e-8;

  private static final int COST_SAMPLES = 4;

  private Rounding() {}

  /** Returns a bound on the error of the cost, from its scatter at the neighbours of x. */
  static double ofCost(Point x) {
    RandomGenerator random = new Random(1);
    double scatter = 0;
    for (int i = 0; i < COST_SAMPLES; i++) {
      DMatrixRMaj u = perturbation(x, 0, random);
      double gap = Trials.finiteOrNaN(() -> Math.abs(x.moved(u, 4 * EPSILON).cost() - x.cost()));
      scatter = gap > scatter ? gap : scatter;
    }
    return 8 * scatter;
  }

  /**
   * Returns the gradient norm under which x is stationary to working precision: what rounding each
   * entry of x does to the gradient, plus the error of projecting ∇f. It goes by entry and not by
   * norm, so that a huge curvature in a tiny entry excuses nothing elsewhere.
   *
   * @param startNorm the norm of the start, which gives a size to a point that tends to zero
   */
  static double ofGradient(Point x, double startNorm) {
    double floor =
        Trials.finiteOrNaN(
            () -> {
              DMatrixRMaj egrad = x.euclideanGradient();
              double normal =
                  x.scene.manifold.isEmbedded()
                      ? Matrices.norm(Matrices.add(egrad, -1, x.space().project(egrad)))
                      : 0;
              DMatrixRMaj u = perturbation(x, startNorm, new Random(1));
              return GRADIENT_MARGIN * EPSILON * (x.space().norm(x.hessian(u)) + normal);
            });
    return Double.isNaN(floor) ? 0 : floor;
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
