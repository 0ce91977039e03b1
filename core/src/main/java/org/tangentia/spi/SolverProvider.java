package org.tangentia.spi;

/** Provides a solver. */
public interface SolverProvider extends Provider<Solver> {
  /** Whether the solver obeys {@link Problem#constraints}. No other solver is given any. */
  default boolean takesConstraints() {
    return false;
  }
}
