package org.tangentia.spi;

/** Provides a line search. */
public interface LineSearchProvider extends Provider<LineSearch> {}
