package org.tangentia.manifolds.internal;

import java.util.Locale;

/** Numbers as messages show them. */
final class Words {
  private Words() {}

  /** Returns seven significant digits with no trailing zeros, in any locale. */
  static String number(double value) {
    return String.format(Locale.ROOT, "%.7g", value)
        .replaceFirst("(\\.\\d*?)0+(?=e|$)", "$1")
        .replaceFirst("\\.(?=e|$)", "");
  }
}
