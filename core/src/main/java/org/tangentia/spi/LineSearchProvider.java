package org.tangentia.spi;

import java.util.List;

/**
 * Provides a {@link LineSearch}. It is created only for a solver that uses {@link Context#descent}.
 */
public abstract class LineSearchProvider extends Provider<LineSearch> {
  /** Declares the plugin, as {@link Provider} describes. */
  protected LineSearchProvider(String name, String summary, Setting<?>... settings) {
    super(name, summary, List.of(settings));
  }
}
