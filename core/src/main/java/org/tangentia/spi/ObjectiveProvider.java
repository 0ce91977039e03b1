package org.tangentia.spi;

import java.util.Map;

/** Provides an objective. It implies a manifold and its sizes through {@link #suggestions}. */
public interface ObjectiveProvider extends Provider<Objective> {
  /**
   * The names of the {@link Evaluation#answers}, each with a line of help. They are keys of {@code
   * output}.
   */
  default Map<String, String> answers() {
    return Map.of();
  }
}
