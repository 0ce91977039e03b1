package org.tangentia.spi;

/**
 * Provides a constraint. A constraint that is given as a mere string goes to the first setting of
 * the provider with the highest {@link #preference}.
 */
public interface ConstraintProvider extends Provider<Constraint> {}
