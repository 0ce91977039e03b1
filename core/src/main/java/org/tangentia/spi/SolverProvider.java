package org.tangentia.spi;

/** Provides a solver. */
public interface SolverProvider extends Provider<Solver> {}
