package org.tangentia.internal.stopping;

import java.time.Duration;
import java.util.Optional;
import org.tangentia.run.Status;

/**
 * {@code stop.max-time}. A resumed run has the whole time again.
 *
 * @param beginNanos the {@link System#nanoTime} at which the work on this solve began
 */
public record TimeLimit(Optional<Duration> most, long beginNanos) {
  public Optional<Termination> test() {
    return most.isPresent()
            && Duration.ofNanos(System.nanoTime() - beginNanos).compareTo(most.get()) >= 0
        ? Optional.of(
            new Termination(
                Status.TIME_LIMIT,
                "Not converged in time. Raise stop.max-time, or try another method. "
                    + Termination.RESCALE))
        : Optional.empty();
  }
}
