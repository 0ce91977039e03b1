package org.tangentia.spi;

import java.util.List;

/**
 * Provides a {@link Manifold}. The setting {@code retraction} is the framework's, and is not
 * declared. Objectives suggest sizes under the keys {@code rows} and {@code columns}, or {@code
 * size} for the length of a vector: use these where they fit.
 */
public abstract class ManifoldProvider extends Provider<Manifold> {
  /** Declares the plugin, as {@link Provider} describes. */
  protected ManifoldProvider(String name, String summary, Setting<?>... settings) {
    super(name, summary, List.of(settings));
  }
}
