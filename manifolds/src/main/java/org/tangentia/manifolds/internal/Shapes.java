package org.tangentia.manifolds.internal;

import java.math.BigInteger;
import java.util.Locale;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;
import org.tangentia.spi.Shape;

/** The check that a point fits in one Java array. */
final class Shapes {
  /** A JVM may keep the last few lengths below 2³¹ for itself. */
  private static final int MOST_ENTRIES = Integer.MAX_VALUE - 8;

  private Shapes() {}

  /** Returns the shape, or refuses {@code blamed} if no matrix can have it. */
  static Shape checked(long rows, long columns, Settings settings, Setting<?> blamed) {
    if ((double) rows * columns > MOST_ENTRIES) {
      throw settings.invalid(
          blamed,
          "is too large: a "
              + rows
              + " x "
              + columns
              + " point has "
              + BigInteger.valueOf(rows).multiply(BigInteger.valueOf(columns))
              + String.format(
                  Locale.ROOT,
                  " entries, which need %.0f GB of memory, and a matrix holds at most ",
                  8e-9 * (double) rows * (double) columns)
              + MOST_ENTRIES);
    }
    return new Shape((int) rows, (int) columns);
  }
}
