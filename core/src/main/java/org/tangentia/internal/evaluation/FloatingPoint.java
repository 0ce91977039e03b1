package org.tangentia.internal.evaluation;

import java.util.function.DoubleSupplier;
import org.tangentia.spi.NumericalException;

/** How evaluations deal with values that are not finite, or are lost in rounding. */
public final class FloatingPoint {
  /** ε, the distance from 1 to the next double. */
  public static final double EPSILON = 0x1p-52;

  private FloatingPoint() {}

  /** Returns the value, or NaN if it is infinite or cannot be computed. */
  public static double finiteOrNaN(DoubleSupplier computation) {
    try {
      double value = computation.getAsDouble();
      return Double.isFinite(value) ? value : Double.NaN;
    } catch (NumericalException e) {
      return Double.NaN;
    }
  }

  /** Whether the value can be computed and is finite. */
  public static boolean isFinite(DoubleSupplier computation) {
    return !Double.isNaN(finiteOrNaN(computation));
  }

  /**
   * Replaces a difference of two costs that is within their rounding by the trapezoid rule on the
   * slopes, as in Hager and Zhang's approximate Wolfe conditions. The two must agree within that
   * rounding, or the step was long and the small difference is real.
   */
  static double refineChange(double difference, double noise, DoubleSupplier trapezoid) {
    if (!(Math.abs(difference) <= noise && Double.isFinite(noise))) {
      return difference;
    }
    double estimate = trapezoid.getAsDouble();
    return Math.abs(estimate - difference) <= 2 * noise ? estimate : difference;
  }
}
