package org.tangentia.internal.stopping;

import java.util.Map;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.spi.Memory;

/** The solver takes steps, but for a long time neither the cost nor the gradient has fallen. */
public final class Stagnation {
  /** The iterations without progress after which the solver counts as stuck. */
  private static final int PATIENCE = 200;

  private static final String SMALLEST = "smallest-gradient";
  private static final String PROGRESS_AT = "smallest-gradient-at";
  private static final String LOWEST = "cost-at-progress";

  private final Map<String, Double> records;

  public Stagnation(Memory memory) {
    this.records = memory.numbers();
  }

  public void record(CachedIterate x, long iteration) {
    double smallest = records.getOrDefault(SMALLEST, Double.POSITIVE_INFINITY);
    if (x.gradientNorm() < smallest
        || x.cost() < records.getOrDefault(LOWEST, Double.POSITIVE_INFINITY) - x.costNoise()) {
      records.put(SMALLEST, Math.min(smallest, x.gradientNorm()));
      records.put(LOWEST, x.cost());
      records.put(PROGRESS_AT, (double) iteration);
    }
  }

  /** Forgets the records, when the run restarts elsewhere. */
  public void reset() {
    records.clear();
  }

  /**
   * A slow method may need long for a new record, so the patience grows to a quarter of the run.
   */
  public boolean holds(long iteration) {
    return (double) iteration - records.getOrDefault(PROGRESS_AT, (double) iteration)
        >= Math.max(PATIENCE, 0.25 * (double) iteration);
  }
}
