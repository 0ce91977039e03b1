package org.tangentia.internal.engine;

import java.util.function.DoubleSupplier;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Line;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Trial;

/** How a trial step deals with values that are not finite, or are lost in rounding. */
final class Trials {
  private Trials() {}

  /** Returns the value, or NaN if it is infinite or cannot be computed. */
  static double finiteOrNaN(DoubleSupplier computation) {
    try {
      double value = computation.getAsDouble();
      return Double.isFinite(value) ? value : Double.NaN;
    } catch (NumericalException e) {
      return Double.NaN;
    }
  }

  /**
   * Replaces a difference of two costs that is within their rounding by the trapezoid rule on the
   * slopes, as in Hager and Zhang's approximate Wolfe conditions. The two must agree within that
   * rounding, or the step was long and the small difference is real.
   */
  static double refine(double difference, double noise, DoubleSupplier trapezoid) {
    if (!(Math.abs(difference) <= noise && Double.isFinite(noise))) {
      return difference;
    }
    double estimate = trapezoid.getAsDouble();
    return Math.abs(estimate - difference) <= 2 * noise ? estimate : difference;
  }

  /** A step that has no finite end. */
  record Rejected(Line line, double alpha) implements Trial {
    @Override
    public double change() {
      return Double.NaN;
    }

    @Override
    public boolean changesAtMost(double bound) {
      return false;
    }

    @Override
    public double slope() {
      return Double.NaN;
    }

    @Override
    public Iterate end() {
      throw new IllegalStateException("a step whose change is NaN has no end");
    }

    @Override
    public DMatrixRMaj transport(DMatrixRMaj v) {
      throw new IllegalStateException("a step whose change is NaN has no transport");
    }
  }
}
