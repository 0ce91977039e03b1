package org.tangentia.spi;

/**
 * A computation met NaN or infinity, or a decomposition failed. Thrown at a trial step, it rejects
 * that step and the search goes on.
 */
public final class NumericalException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Takes a message that names the operation and the cause. */
  public NumericalException(String message) {
    super(message);
  }
}
