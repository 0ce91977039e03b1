package org.tangentia.spi;

/** Provides a manifold. The setting {@code retraction} is the framework's, and is not declared. */
public interface ManifoldProvider extends Provider<Manifold> {}
