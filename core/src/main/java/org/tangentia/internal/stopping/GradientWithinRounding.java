package org.tangentia.internal.stopping;

import java.util.Map;
import java.util.Optional;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.spi.Memory;

/** Each entry of the gradient is within its own rounding error, so no method could do better. */
final class GradientWithinRounding implements GradientCriterion {
  /** The gradient norm under which the rounding error is worth estimating again. */
  private static final String FLOOR = "floor";

  private final StartSize start;
  private final Map<String, Double> estimates;

  GradientWithinRounding(StartSize start, Memory memory) {
    this.start = start;
    this.estimates = memory.numbers();
  }

  @Override
  public Optional<Stationarity> test(CachedIterate x, boolean remeasure) {
    if (!(remeasure || x.gradientNorm() <= estimates.getOrDefault(FLOOR, 0.0))) {
      return Optional.empty();
    }
    double error = NoiseEstimator.ofGradient(x, start);
    boolean normIsWithin = x.gradientNorm() <= error;
    boolean holds = normIsWithin && NoiseEstimator.explainsEachEntry(x, start);
    // If the norm passes and an entry does not, the next estimate waits until the norm has halved.
    estimates.put(FLOOR, normIsWithin && !holds ? x.gradientNorm() / 2 : error);
    return holds
        ? Optional.of(Stationarity.of(x, "within its own rounding error", true))
        : Optional.empty();
  }
}
