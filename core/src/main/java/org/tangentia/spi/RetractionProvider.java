package org.tangentia.spi;

import java.util.List;
import java.util.Objects;

/**
 * Provides a {@link Retraction} for a manifold, which may come from another jar. Retractions of
 * different manifolds may share a name.
 */
public abstract class RetractionProvider extends Provider<Retraction> {
  private final String manifold;

  /** Declares the plugin for the named manifold, as {@link Provider} describes. */
  protected RetractionProvider(
      String manifold, String name, String summary, Setting<?>... settings) {
    super(name, summary, List.of(settings));
    this.manifold = Objects.requireNonNull(manifold, "its manifold is null");
  }

  /** The name of the manifold. */
  public final String manifold() {
    return manifold;
  }
}
