package org.tangentia.spi;

import java.util.List;

/**
 * Provides a {@link Backend}. If {@link #create} throws, the built-in EJML back end runs instead,
 * with a note that gives the exception's message.
 */
public abstract class BackendProvider extends Provider<Backend> {
  /** Declares the plugin, as {@link Provider} describes. */
  protected BackendProvider(String name, String summary, Setting<?>... settings) {
    super(name, summary, List.of(settings));
  }

  /**
   * Whether {@code backend = auto} should load this back end.
   *
   * @param work the estimated number of dense multiplications in one iteration
   */
  public abstract boolean isWorthLoading(double work);
}
