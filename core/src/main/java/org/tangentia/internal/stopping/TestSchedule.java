package org.tangentia.internal.stopping;

import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.internal.evaluation.Counter;
import org.tangentia.internal.evaluation.FloatingPoint;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;

/**
 * Decides when Newton's step is worth computing, so that the stopping test takes a small share of a
 * run. The decrease along the gradient alone is less than that of Newton's step. It is estimated
 * from the gradient norm and a curvature that is measured now and then, by one Hessian product.
 */
final class TestSchedule {
  /** The curvature is measured again when the gradient norm has changed by this factor. */
  private static final double GRADIENT_CHANGE = 1e3;

  /**
   * It is also measured at every such iteration, with the cost's noise, for some percent more work.
   */
  private static final int PERIOD = 100;

  /** The estimate may be so many times too high, since the curvature changes. */
  private static final double SLACK = 10;

  /** After a failed test, the next waits until the gradient norm has fallen by this factor. */
  private static final double RETEST_FACTOR = 0.3;

  /** It waits at most until the solver has done so many times the work of the failed test. */
  private static final double PATIENCE = 10;

  /**
   * A gradient step this short, relative to the point, is worth a periodic test whatever the cost.
   */
  private static final double SHORT_STEP = 1e-12;

  private static final String CURVATURE = "gradient-curvature";
  private static final String MEASURED_AT = "gradient-at-curvature";
  private static final String NOISE = "cost-noise";
  private static final String RETEST_GRADIENT = "retest-gradient";
  private static final String RETEST_WORK = "retest-work";
  private static final String ACCURATE_COST = "accurate-cost";

  private final Map<String, Double> state;

  /**
   * The last point that was judged, which is asked about again once it is evaluated from scratch.
   */
  private @Nullable DMatrixRMaj judged;

  private boolean wasDue;

  TestSchedule(Memory memory) {
    this.state = memory.numbers();
  }

  /** Returns the larger of a negligible decrease and the noise that was last measured. */
  double negligible(double known) {
    return Math.max(known, state.getOrDefault(NOISE, 0.0));
  }

  /** Whether to test x. This may measure the curvature and the noise, once for each point. */
  boolean isDue(CachedIterate x, double negligible) {
    if (!x.point().equals(judged)) {
      judged = x.point();
      wasDue = x.gradientNorm() == 0 || (!isPostponed(x) && isDecreaseSmall(x, negligible));
    }
    return wasDue;
  }

  private boolean isPostponed(CachedIterate x) {
    return x.gradientNorm() > state.getOrDefault(RETEST_GRADIENT, Double.POSITIVE_INFINITY)
        && (double) ModelBudget.work(x) < state.getOrDefault(RETEST_WORK, 0.0);
  }

  private boolean isDecreaseSmall(CachedIterate x, double negligible) {
    double norm = x.gradientNorm();
    long iteration = x.evaluator().counts().get(Counter.ITERATIONS);
    boolean periodic = iteration > 0 && iteration % PERIOD == 0;
    if (periodic) {
      state.put(NOISE, NoiseEstimator.measure(x));
    }
    double change = norm / state.getOrDefault(MEASURED_AT, Double.NaN);
    if (periodic || !(change < GRADIENT_CHANGE && change > 1 / GRADIENT_CHANGE)) {
      state.put(CURVATURE, curvatureAlongGradient(x));
      state.put(MEASURED_AT, norm);
    }
    double decrease = 0.5 * norm * (norm / state.getOrDefault(CURVATURE, Double.NaN));
    return !(decrease > SLACK * negligible(negligible))
        || (periodic && decrease <= SHORT_STEP * norm * x.space().scale());
  }

  private static double curvatureAlongGradient(CachedIterate x) {
    DMatrixRMaj unit = x.space().project(Matrices.scale(1 / x.gradientNorm(), x.gradient()));
    return FloatingPoint.finiteOrNaN(() -> Math.abs(Matrices.dot(unit, x.hessianForm(unit))));
  }

  /** Notes a test that failed at x, with the work that it took. */
  void postpone(CachedIterate x, boolean costIsAccurate, long work) {
    state.put(RETEST_GRADIENT, RETEST_FACTOR * x.gradientNorm());
    state.put(RETEST_WORK, (double) ModelBudget.work(x) + PATIENCE * (double) work);
    state.remove(ACCURATE_COST);
    if (costIsAccurate) {
      state.put(ACCURATE_COST, x.cost());
    }
  }

  /**
   * Whether the cost was accurate at the last test, and neither it nor the gradient has fallen
   * since.
   */
  boolean isIdle(Neighbourhood around) {
    CachedIterate x = around.centre();
    Double before = state.get(ACCURATE_COST);
    return before != null
        && x.gradientNorm() > state.getOrDefault(RETEST_GRADIENT, 0.0)
        && x.cost() >= before - around.noise();
  }
}
