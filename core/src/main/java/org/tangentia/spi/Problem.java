package org.tangentia.spi;

import java.util.Map;
import java.util.Optional;

/**
 * What is to be solved, as plugins see it before the first iteration. It does not change during a
 * solve. Only Tangentia implements it.
 */
public interface Problem {
  /** The manifold. */
  Manifold manifold();

  /** The name of the manifold's provider, or "" for a manifold that was given as an object. */
  String manifoldName();

  /** The objective, with the user's sign. */
  Objective objective();

  /** Whether the objective is maximized. Iterates then describe its negative. */
  boolean maximize();

  /** The constraints by name. */
  default Map<String, Constraint> constraints() {
    return Map.of();
  }

  /** Those of the constraints that are simple bounds, if there are any. */
  default Optional<Bounds> bounds() {
    return Optional.empty();
  }
}
