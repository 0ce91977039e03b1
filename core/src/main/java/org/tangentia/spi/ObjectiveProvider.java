package org.tangentia.spi;

/** Provides an objective. It implies a manifold and its sizes through {@link #suggestions}. */
public interface ObjectiveProvider extends Provider<Objective> {}
