package org.tangentia.manifolds.internal;

import org.tangentia.linalg.Shape;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/** The check that a point fits in one Java array. */
final class Shapes {
  /** A JVM may keep the last few lengths below 2³¹ for itself. */
  private static final int MOST_ENTRIES = Integer.MAX_VALUE - 8;

  private Shapes() {}

  /** Returns the shape, or refuses {@code blamed} if no matrix can have it. */
  static Shape checked(int rows, int columns, Settings settings, Setting<?> blamed) {
    Shape shape = new Shape(rows, columns);
    if (shape.size() > MOST_ENTRIES) {
      throw settings.invalid(
          blamed,
          "is too large: a "
              + shape
              + " point has "
              + shape.size()
              + " entries, and a matrix holds at most "
              + MOST_ENTRIES);
    }
    return shape;
  }
}
