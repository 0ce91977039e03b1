package org.tangentia.spi;

import java.util.Optional;

/**
 * Step 2 of the descent loop: chooses the step length α.
 *
 * <p>Implementations are immutable and thread-safe. What one search hands to the next goes into the
 * run's {@link Memory}, which may be empty at any call.
 */
@FunctionalInterface
public interface LineSearch {
  /**
   * Returns a step that passed {@link Trial#changesAtMost}, or nothing if a bounded number of
   * trials found none. The line's slope is negative.
   */
  Optional<Trial> search(Line line, Memory memory);

  /**
   * Refuses, before any work, a problem that this search cannot serve.
   *
   * @throws InputException that names what would work
   */
  default void check(Problem problem) {}
}
