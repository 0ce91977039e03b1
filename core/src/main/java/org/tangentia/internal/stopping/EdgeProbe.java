package org.tangentia.internal.stopping;

import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;

/**
 * Deals with the edge of a manifold such as the definite matrices. Steps along the retraction
 * shrink with the distance from that edge, so near it even a steep slope predicts almost no
 * decrease.
 */
final class EdgeProbe {
  /** Each sample is 4 times nearer, so these cover 24 orders of magnitude. */
  private static final int MOST_SAMPLES = 40;

  /**
   * Toward a minimum on the edge, Newton's step covers a large share of the distance that is left.
   */
  private static final double STEPS_TO_EDGE = 4;

  /** Relative to the point, this is far above rounding, and yet too short to matter. */
  private static final double TINY_STEP = 1e-11;

  private EdgeProbe() {}

  /** Whether a few times the step, on a straight line, would leave the manifold's open set. */
  static boolean leadsOut(CachedIterate x, DMatrixRMaj step) {
    DMatrixRMaj beyond = Matrices.add(x.point(), STEPS_TO_EDGE, step);
    return Matrices.isFinite(beyond) && Double.isInfinite(x.evaluator().manifold().error(beyond));
  }

  /**
   * Whether x is all but on the edge: a tiny step, one way or the other, would leave the open set.
   */
  static boolean touchesEdge(CachedIterate x) {
    DMatrixRMaj random = x.space().project(Matrices.gaussian(Shape.of(x.point()), new Random(1)));
    double length = TINY_STEP * Matrices.norm(x.sizes());
    return leadsOut(x, Matrices.scale(length, random))
        || leadsOut(x, Matrices.scale(-length, random));
  }

  /** Looks for a lower cost on the straight way back from the edge. */
  static Optional<Decision> test(Neighbourhood around) {
    CachedIterate x = around.centre();
    DMatrixRMaj inward = x.space().inward(x.euclideanGradient()).orElse(null);
    if (inward == null) {
      return Optional.empty();
    }
    DoubleFunction<DMatrixRMaj> path =
        t -> x.evaluator().manifold().projectPoint(Matrices.add(x.point(), t, inward));
    int hopeless = 0;
    for (int k = 0; k < MOST_SAMPLES && hopeless < 2; k++) {
      Neighbourhood.Sample sample = around.sample(path, Math.scalb(1.0, -2 * k));
      if (sample.level() != Neighbourhood.Level.HIGHER) {
        return sample.restartIfLower();
      }
      // The search ends when the parabola through two samples in a row has no decrease that counts.
      double linear =
          sample
              .point()
              .map(y -> Matrices.dot(x.euclideanGradient(), Matrices.add(y.point(), -1, x.point())))
              .orElse(Double.NaN);
      hopeless =
          0.25 * linear * (linear / (sample.change() - linear)) <= around.resolution()
              ? hopeless + 1
              : 0;
    }
    return Optional.empty();
  }
}
