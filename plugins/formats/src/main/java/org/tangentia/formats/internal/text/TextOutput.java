package org.tangentia.formats.internal.text;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.BufferedWriter;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import org.tangentia.formats.internal.Doubles;

/** Writes text files: in UTF-8, with numbers that read back exactly. */
public final class TextOutput {
  /** Large enough that the cost of a write to the stream does not matter. */
  private static final int BUFFER_CHARS = 1 << 16;

  private TextOutput() {}

  /** Returns a writer that the caller flushes and does not close. */
  public static Writer writer(OutputStream out) {
    return new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8), BUFFER_CHARS);
  }

  /** Puts an apostrophe before text that a spreadsheet would run as a formula. */
  public static String asText(String text) {
    return !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0 && !text.matches("[-+]?\\d+")
        ? "'" + text
        : text;
  }

  /** Returns a short text that reads back exactly. It always has a decimal point. */
  public static String format(double value) {
    // Integers below 2^53 are written in full, without an exponent.
    return value == Math.rint(value) && value != 0 && Math.abs(value) < Doubles.INTEGER_LIMIT
        ? (long) value + ".0"
        : NumberOutput.toString(value, true);
  }
}
