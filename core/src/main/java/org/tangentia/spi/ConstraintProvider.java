package org.tangentia.spi;

import java.util.List;

/**
 * Provides a {@link Constraint}. A constraint that is given as a mere string goes to the first
 * setting of the provider with the highest {@link #preference}.
 */
public abstract class ConstraintProvider extends Provider<Constraint> {
  /** Declares the plugin, as {@link Provider} describes. */
  protected ConstraintProvider(String name, String summary, Setting<?>... settings) {
    super(name, summary, List.of(settings));
  }
}
