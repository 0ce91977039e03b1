package org.tangentia.internal.engine;

import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Shape;

/**
 * The convergence test. With an absolute tolerance that is all of it. The default test does not
 * depend on the scale of f or of x, and holds if either
 *
 * <ul>
 *   <li>‖grad f‖ ≤ tol · min(|f|/ℓ, Lℓ), where ℓ is the size of x or of the start, whichever is
 *       larger, and L the curvature along a random direction; or
 *   <li>‖grad f‖ is no more than its own rounding error.
 * </ul>
 *
 * <p>The bound |f|/ℓ makes the cost accurate even where L is huge; the bound Lℓ keeps a constant
 * added to f from loosening the test.
 */
final class Convergence {
  /**
   * |f| counts as at most so many times its smallest term, whose error is about the square of its
   * gradient.
   */
  private static final double DOMINANCE = 100;

  private final Limits limits;
  private final Map<String, Double> state;

  /** A point with carried products is tested twice, and its curvature is measured once. */
  private @Nullable DMatrixRMaj measuredAt;

  /** The last point whose gradient was found to be within its rounding error. */
  private @Nullable DMatrixRMaj excused;

  Convergence(Limits limits, Memory memory) {
    this.limits = limits;
    this.state = memory.numbers();
  }

  /** Takes the sizes that the test needs from the start. */
  void begin(Point start) {
    state.put("start-scale", start.space().scale());
    state.put("start-norm", Matrices.norm(start.x));
  }

  /**
   * Whether the test holds at x.
   *
   * @param probe whether to measure the rounding error anew, at the price of a Hessian product
   */
  boolean holds(Point x, boolean probe) {
    double norm = x.gradientNorm();
    if (limits.gradientNorm().isPresent()) {
      return norm <= limits.gradientNorm().get();
    }
    return norm == 0
        || isRelativelySmall(x)
        || ((probe || norm <= state.getOrDefault("floor", 0.0)) && isAtFloor(x));
  }

  /** Whether the gradient is no more than its rounding error. */
  boolean isAtFloor(Point x) {
    double startNorm = state.getOrDefault("start-norm", 0.0);
    double floor = Rounding.ofGradient(x, startNorm);
    // If the entries refute it, the next try waits until the gradient has halved.
    boolean low = x.gradientNorm() <= floor;
    boolean confirmed = low && Rounding.explainsEachEntry(x, startNorm);
    state.put("floor", low && !confirmed ? x.gradientNorm() / 2 : floor);
    excused = confirmed ? x.x : null;
    return confirmed;
  }

  private boolean isRelativelySmall(Point x) {
    double length = Math.max(x.space().scale(), state.getOrDefault("start-scale", 0.0));
    double needed = x.gradientNorm() / limits.tolerance();
    if (!(needed * length <= Math.abs(x.cost())
        && needed * length <= DOMINANCE * x.evaluation.smallestTerm())) {
      return false;
    }
    // The curvature is measured again only when its last value would let the test pass.
    if (needed > state.getOrDefault("curvature", Double.POSITIVE_INFINITY) * length) {
      return false;
    }
    if (!x.x.equals(measuredAt)) {
      DMatrixRMaj u = x.space().project(Matrices.gaussian(Shape.of(x.x), new Random(1)));
      state.put(
          "curvature", Trials.finiteOrNaN(() -> x.space().norm(x.hessian(u)) / x.space().norm(u)));
      measuredAt = x.carried.isEmpty() ? null : x.x;
    }
    return needed <= state.getOrDefault("curvature", Double.NaN) * length;
  }

  /** Whether the default test holds at x only because its gradient is lost in rounding. */
  boolean restsOnRounding(Point x) {
    return isDefault() && x.gradientNorm() > 0 && x.x.equals(excused);
  }

  boolean isDefault() {
    return limits.gradientNorm().isEmpty();
  }

  /** Says which test held. */
  String describe(Point x) {
    return String.format(Locale.ROOT, "The gradient norm %.2g is ", x.gradientNorm())
        + limits
            .gradientNorm()
            .map(bound -> "within stop.gradient-norm = " + bound + ".")
            .orElse(
                restsOnRounding(x)
                    ? "within its own rounding error."
                    : "negligible at the scale of the problem.");
  }
}
