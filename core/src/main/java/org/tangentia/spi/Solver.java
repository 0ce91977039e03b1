package org.tangentia.spi;

import java.util.Optional;

/**
 * A method, as one iteration of it. Stopping, counting, listeners and checkpoints are the
 * framework's work.
 *
 * <p>Implementations are immutable and thread-safe. What one iteration hands to the next goes into
 * the run's {@link Memory}, which may be empty at any call.
 */
@FunctionalInterface
public interface Solver {
  /**
   * Returns a step from x that passed {@link Trial#changesAtMost}, or nothing if bounded work found
   * none. The gradient at x is not zero.
   */
  Optional<Trial> step(Iterate x, Memory memory);

  /**
   * Refuses, before any work, a problem that this solver cannot solve.
   *
   * @throws InputException that names what would work
   */
  default void check(Problem problem) {}
}
