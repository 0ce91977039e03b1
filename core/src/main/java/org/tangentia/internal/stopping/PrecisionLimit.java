package org.tangentia.internal.stopping;

import java.util.Optional;
import org.tangentia.run.Status;
import org.tangentia.spi.Memory;

/** Again and again the gradient is lost in rounding, and yet a probe finds a lower cost. */
public record PrecisionLimit(Memory memory) {
  /** A few Newton steps polish a minimum. A need for more shows a problem beyond the precision. */
  private static final int MOST_RESTARTS = 10;

  /** Counts one such restart, and ends the run if there were too many. */
  public Optional<Termination> countRestart() {
    return memory.numbers().merge("refuted", 1.0, Double::sum) <= MOST_RESTARTS
        ? Optional.empty()
        : Optional.of(
            new Termination(
                Status.STALLED,
                "The gradient is lost in rounding while the cost can still fall. "
                    + Termination.RESCALE));
  }
}
