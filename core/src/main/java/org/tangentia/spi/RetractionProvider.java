package org.tangentia.spi;

/** Provides a retraction for a manifold, which may come from another jar. */
public interface RetractionProvider extends Provider<Retraction> {
  /** The name of the manifold. Retractions of different manifolds may share a name. */
  String manifold();
}
