package org.tangentia.spi;

import java.util.List;

/**
 * Provides a {@link Solver}. It may change the default limits through {@link #suggestions}, such as
 * {@code stop.max-iterations}.
 */
public abstract class SolverProvider extends Provider<Solver> {
  /** Declares the plugin, as {@link Provider} describes. */
  protected SolverProvider(String name, String summary, Setting<?>... settings) {
    super(name, summary, List.of(settings));
  }

  /** Whether the solver obeys {@link Problem#constraints}. No other solver is given any. */
  public boolean takesConstraints() {
    return false;
  }
}
