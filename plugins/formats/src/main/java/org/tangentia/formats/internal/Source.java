package org.tangentia.formats.internal;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.tangentia.spi.InputException;

/** The file being read, for errors that name it and for the limits of memory. */
record Source(String name) {
  private static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;
  private static final int LONGEST_QUOTE = 40;

  /** The work of reading one file. */
  interface Reading<T> {
    T read(Source source) throws IOException;
  }

  /** Runs a reading. Not every file declares its size, so some only prove too large on the way. */
  <T> T read(Reading<T> reading) throws IOException {
    try {
      return reading.read(this);
    } catch (OutOfMemoryError e) {
      throw new InputException(name + ": the file does not fit in memory; " + heap(), e);
    }
  }

  /** Returns the error {@code name:line: cause}. Line 0 stands for a file without lines. */
  InputException error(int line, String cause) {
    return new InputException(name + (line > 0 ? ":" + line : "") + ": " + cause);
  }

  /** Refuses a declared size before anything is allocated. Doubles, as products overflow a long. */
  void requireRoom(int line, String what, double arrayLength, double bytes) {
    String need = what + " needs " + amount(bytes) + " of memory";
    if (arrayLength > LONGEST_ARRAY) {
      throw error(line, need + ", and more than the " + LONGEST_ARRAY + " entries of a Java array");
    }
    if (bytes > (double) Runtime.getRuntime().maxMemory()) {
      throw error(line, need + "; " + heap());
    }
  }

  /** Returns text from a file in quotes, short and safe for a terminal. */
  static String quote(String text) {
    String start = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return '"' + start.replaceAll("\\p{C}", "?") + '"';
  }

  /** Returns "1 row" or "2 rows". */
  static String count(long n, String noun) {
    return n + " " + (n == 1 ? noun : noun.replaceFirst("y$", "ie") + "s");
  }

  private static String heap() {
    return "Java may use "
        + amount((double) Runtime.getRuntime().maxMemory())
        + " (raise it with -Xmx)";
  }

  private static String amount(double bytes) {
    List<String> units = List.of("MB", "GB", "TB", "PB", "EB");
    double value = bytes / 1e6;
    int unit = 0;
    for (; value >= 1000 && unit < units.size() - 1; unit++) {
      value /= 1000;
    }
    return String.format(Locale.ROOT, "%.1f %s", value, units.get(unit));
  }
}
