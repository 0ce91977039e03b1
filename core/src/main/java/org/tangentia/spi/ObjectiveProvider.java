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

  /**
   * Whether an answer exists under these settings. If not, it is refused as an output before the
   * solve.
   */
  default boolean gives(String answer, Settings settings) {
    return true;
  }
}
