package org.tangentia.formats.internal;

/** Formats the pieces of errors and notes. */
public final class Messages {
  private Messages() {}

  /** A quotation is cut at this length, so that its message stays about one line long. */
  private static final int MAX_QUOTE_LENGTH = 40;

  /** Returns text from a file in quotes, short and safe for a terminal. */
  public static String quote(String text) {
    String start =
        text.length() > MAX_QUOTE_LENGTH ? text.substring(0, MAX_QUOTE_LENGTH) + "..." : text;
    return '"' + start.replaceAll("\\p{C}", "?") + '"';
  }

  /** Returns "1 row" or "2 rows". */
  public static String count(long n, String noun) {
    return n + " " + (n == 1 ? noun : noun.replaceFirst("y$", "ie") + "s");
  }
}
