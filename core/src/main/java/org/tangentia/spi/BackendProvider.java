package org.tangentia.spi;

import org.tangentia.linalg.Backend;

/**
 * Provides a linear algebra back end. If {@link #create} throws, the built-in EJML back end runs
 * instead, with a note that gives the exception's message.
 */
public interface BackendProvider extends Provider<Backend> {
  /**
   * Whether {@code backend = auto} should load this back end.
   *
   * @param work the estimated number of dense multiplications in one iteration
   */
  boolean repays(double work);
}
