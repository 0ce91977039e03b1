package org.tangentia.linesearch.internal;

import java.util.Optional;
import org.tangentia.spi.Line;
import org.tangentia.spi.LineSearch;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Trial;

/**
 * One step length for every iteration. The user's is taken whatever it does to the cost, and is
 * halved only for an iteration in which it has no finite end. Without one, the first is adaptive,
 * and is halved for good whenever it does not lower the cost enough.
 */
record FixedStep(InitialStep first) implements LineSearch {
  private static final String STEP = "step";

  /**
   * The share of the first-order decrease to reach. It keeps the step below the edge of stability.
   */
  private static final double DECREASE = 0.1;

  @Override
  public Optional<Trial> search(Line line, Memory memory) {
    boolean given = first.fixed().isPresent();
    Double kept = given || line.isScaled() ? null : memory.numbers().get(STEP);
    for (double alpha = kept != null ? kept : first.choose(line, memory);
        Double.isFinite(alpha) && line.moves(alpha);
        alpha /= 2) {
      Trial trial = line.retract(alpha);
      if (trial.changesAtMost(given ? Double.POSITIVE_INFINITY : DECREASE * alpha * line.slope())) {
        memory.numbers().put(STEP, alpha);
        return Optional.of(trial);
      }
    }
    return Optional.empty();
  }
}
