package org.tangentia.spi;

/**
 * A configuration, a file or a combination of plugins is wrong. The message names the cause. The
 * command line prints it with no stack trace, and exits with 2.
 */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Takes a message that names the cause and, where there is one, the cure. */
  public InputException(String message) {
    super(message);
  }

  /** Takes such a message, and the exception behind it. */
  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
