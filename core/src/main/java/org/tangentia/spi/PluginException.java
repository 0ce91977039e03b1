package org.tangentia.spi;

/**
 * A plugin could not be loaded or created. The message names it, and its jar. The command line
 * exits with 3.
 */
public final class PluginException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Takes a message that names the cause and, where there is one, the cure. */
  public PluginException(String message) {
    super(message);
  }

  /** Takes such a message, and the exception behind it. */
  public PluginException(String message, Throwable cause) {
    super(message, cause);
  }
}
