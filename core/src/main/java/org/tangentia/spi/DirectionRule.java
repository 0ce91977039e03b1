package org.tangentia.spi;

import org.ejml.data.DMatrixRMaj;

/**
 * Step 1 of the descent loop: chooses the direction p.
 *
 * <p>Implementations are immutable and thread-safe. What one iteration hands to the next goes into
 * the run's {@link Memory}, which may be empty at any call.
 */
@FunctionalInterface
public interface DirectionRule {
  /** Returns a tangent p at x with ⟨grad f(x), p⟩ &lt; 0. The gradient is not zero. */
  DMatrixRMaj direction(Iterate x, Memory memory);

  /** Learns from the step that was taken along the last direction. */
  default void update(Trial accepted, Memory memory) {}

  /** Whether directions have a meaningful length, as Newton's do, so that α = 1 is tried first. */
  default boolean isScaled() {
    return false;
  }

  /**
   * Refuses, before any work, a problem that this rule cannot solve.
   *
   * @throws InputException that names what would work
   */
  default void check(Problem problem) {}
}
