package org.tangentia.manifolds.internal;

import java.math.BigInteger;
import java.util.Locale;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;
import org.tangentia.spi.Shape;

/** The check that a point fits in one Java array. */
public final class PointShapes {
  /** A double has 8 bytes. */
  private static final double GIGABYTES_PER_ENTRY = 8e-9;

  /** The longest array that every JVM allows: some reserve the last few lengths below 2³¹. */
  private static final int MAX_ENTRIES = Integer.MAX_VALUE - 8;

  private PointShapes() {}

  /**
   * Returns the shape. If no array can hold it, throws an error that names the setting {@code
   * blamed}.
   */
  public static Shape checked(long rows, long columns, Settings settings, Setting<?> blamed) {
    if ((double) rows * columns > MAX_ENTRIES) {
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
                  GIGABYTES_PER_ENTRY * (double) rows * (double) columns)
              + MAX_ENTRIES);
    }
    return new Shape((int) rows, (int) columns);
  }
}
