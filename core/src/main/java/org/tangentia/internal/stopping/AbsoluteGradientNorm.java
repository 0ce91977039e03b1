package org.tangentia.internal.stopping;

import java.util.Optional;
import org.tangentia.internal.evaluation.CachedIterate;

/** ‖grad f‖ ≤ {@code stop.gradient-norm}. */
record AbsoluteGradientNorm(double bound) implements GradientCriterion {
  @Override
  public Optional<Stationarity> test(CachedIterate x, boolean remeasure) {
    return x.gradientNorm() <= bound
        ? Optional.of(Stationarity.of(x, "within stop.gradient-norm = " + bound, false))
        : Optional.empty();
  }
}
