package org.tangentia.spi;

import java.util.List;
import java.util.Map;

/**
 * Provides an {@link Objective}. It implies a manifold and its sizes through {@link #suggestions}.
 */
public abstract class ObjectiveProvider extends Provider<Objective> {
  private final Map<String, String> answers;

  /** Declares a plugin with no {@link #answers}, as {@link Provider} describes. */
  protected ObjectiveProvider(String name, String summary, Setting<?>... settings) {
    this(name, summary, Map.of(), settings);
  }

  /** Declares a plugin with {@link #answers}. */
  protected ObjectiveProvider(
      String name, String summary, Map<String, String> answers, Setting<?>... settings) {
    super(name, summary, List.of(settings));
    this.answers = Map.copyOf(answers);
  }

  /**
   * The names of the {@link Evaluation#answers}, each with a line of help. They are keys of {@code
   * output}.
   */
  public final Map<String, String> answers() {
    return answers;
  }

  /**
   * Whether an answer exists under these settings. If not, it is refused as an output before the
   * solve.
   */
  public boolean gives(String answer, Settings settings) {
    return true;
  }
}
