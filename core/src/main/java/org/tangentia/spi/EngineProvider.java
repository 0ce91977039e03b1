package org.tangentia.spi;

import java.util.List;

/**
 * Provides an {@link Engine}, for an objective's {@link Setting#engine}. It is created once per
 * configuration.
 */
public abstract class EngineProvider extends Provider<Engine> {
  /** Declares the plugin, as {@link Provider} describes. */
  protected EngineProvider(String name, String summary, Setting<?>... settings) {
    super(name, summary, List.of(settings));
  }
}
