package org.tangentia.internal.stopping;

import java.util.Map;
import java.util.Optional;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.spi.Memory;

/**
 * The gradient has long stopped shrinking, and is within its rounding error. This ends a run whose
 * {@code stop.gradient-norm} cannot be reached.
 */
public final class Stagnation {
  /** The iterations without a new smallest gradient after which rounding is suspected. */
  private static final int PATIENCE = 200;

  private static final String SMALLEST = "smallest-gradient";
  private static final String SMALLEST_AT = "smallest-gradient-at";

  private final StartSize start;
  private final Map<String, Double> records;

  public Stagnation(StartSize start, Memory memory) {
    this.start = start;
    this.records = memory.numbers();
  }

  public void record(CachedIterate x, long iteration) {
    if (x.gradientNorm() < records.getOrDefault(SMALLEST, Double.POSITIVE_INFINITY)) {
      records.put(SMALLEST, x.gradientNorm());
      records.put(SMALLEST_AT, (double) iteration);
    }
  }

  /** Forgets the smallest gradient, when the run restarts elsewhere. */
  public void reset() {
    records.clear();
  }

  public Optional<Termination> test(CachedIterate x, long iteration) {
    return iteration - records.getOrDefault(SMALLEST_AT, 0.0) >= PATIENCE
            && iteration % PATIENCE == 0
            && NoiseEstimator.hidesGradient(x, start)
        ? Optional.of(NoProgress.ofDescent(x, start))
        : Optional.empty();
  }
}
