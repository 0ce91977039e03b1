package org.tangentia.internal.stopping;

import java.util.Optional;
import org.tangentia.run.Status;

/** {@code stop.max-iterations}, counted from the first start. */
public record IterationLimit(int most) {
  public Optional<Termination> test(long iterations) {
    return iterations < most
        ? Optional.empty()
        : Optional.of(
            new Termination(
                Status.ITERATION_LIMIT,
                "Not converged after "
                    + iterations
                    + " iterations. Raise stop.max-iterations, or try another method. "
                    + Termination.RESCALE));
  }
}
