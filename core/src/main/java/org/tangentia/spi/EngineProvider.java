package org.tangentia.spi;

/**
 * Provides an engine, for an objective's {@link Setting#engine}. It is created once per
 * configuration.
 */
public interface EngineProvider extends Provider<Engine> {}
