package org.tangentia.internal.stopping;

import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.internal.evaluation.FloatingPoint;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Shape;

/**
 * ‖grad f‖ ≤ tolerance · min(|f|/ℓ, Lℓ), where ℓ is the size of x or of the start, whichever is
 * larger, and L is the curvature along a random direction.
 *
 * <p>The bound |f|/ℓ makes the cost accurate even where L is huge. The bound Lℓ keeps a constant
 * that is added to f from loosening the test.
 */
final class RelativeGradientNorm implements GradientCriterion {
  /**
   * In a sum of eigenvalues, |f| counts as at most so many times the smallest one. The error of an
   * eigenvalue is about the square of its gradient, which leaves room for this factor.
   */
  private static final double SMALLEST_TERM_FACTOR = 100;

  private static final String CURVATURE = "curvature";

  private final double tolerance;
  private final StartSize start;
  private final Map<String, Double> estimates;

  /** A point with carried products is tested again from scratch, and needs no second estimate. */
  private @Nullable DMatrixRMaj measuredAt;

  RelativeGradientNorm(double tolerance, StartSize start, Memory memory) {
    this.tolerance = tolerance;
    this.start = start;
    this.estimates = memory.numbers();
  }

  @Override
  public Optional<Stationarity> test(CachedIterate x, boolean remeasure) {
    return x.gradientNorm() == 0 || holds(x)
        ? Optional.of(Stationarity.of(x, "negligible at the scale of the problem", false))
        : Optional.empty();
  }

  private boolean holds(CachedIterate x) {
    double length = Math.max(x.space().scale(), start.scale());
    double needed = x.gradientNorm() / tolerance;
    if (!(needed * length <= Math.abs(x.cost())
        && needed * length <= SMALLEST_TERM_FACTOR * x.evaluation().smallestTerm())) {
      return false;
    }
    // The curvature is measured again only when its last value would let the test pass.
    if (needed > estimates.getOrDefault(CURVATURE, Double.POSITIVE_INFINITY) * length) {
      return false;
    }
    if (!x.point().equals(measuredAt)) {
      DMatrixRMaj u = x.space().project(Matrices.gaussian(Shape.of(x.point()), new Random(1)));
      estimates.put(
          CURVATURE,
          FloatingPoint.finiteOrNaN(() -> x.space().norm(x.hessian(u)) / x.space().norm(u)));
      measuredAt = x.carriedProducts().isEmpty() ? null : x.point();
    }
    return needed <= estimates.getOrDefault(CURVATURE, Double.NaN) * length;
  }
}
