package org.tangentia.app.internal;

/** What the launcher found out about the standard streams, which Java 17 cannot ask one by one. */
final class Terminal {
  private Terminal() {}

  /** Whether "out" or "err" is a terminal that can redraw a line. */
  static boolean canRedraw(String stream) {
    return !"dumb".equals(System.getenv("TERM"))
        && System.getProperty("tangentia.terminal", "").contains(stream);
  }

  /** Returns a word for standard output, in green or else in yellow, unless NO_COLOR is set. */
  static String coloured(String word, boolean good) {
    return canRedraw("out") && System.getenv().getOrDefault("NO_COLOR", "").isEmpty()
        ? "\033[1;3" + (good ? 2 : 3) + "m" + word + "\033[0m"
        : word;
  }
}
