package org.tangentia.manifolds.internal;

import java.util.Locale;

/** Formats the numbers in error messages. */
public final class Messages {
  private Messages() {}

  /** Returns seven significant digits with no trailing zeros, in any locale. */
  public static String number(double value) {
    return String.format(Locale.ROOT, "%.7g", value)
        .replaceFirst("(\\.\\d*?)0+(?=e|$)", "$1")
        .replaceFirst("\\.(?=e|$)", "");
  }
}
