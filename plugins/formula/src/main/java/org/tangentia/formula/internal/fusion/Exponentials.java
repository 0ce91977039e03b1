package org.tangentia.formula.internal.fusion;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;

/**
 * The exponential and its kin on arrays. Each is split into short loops, most of which the JIT
 * compiler vectorizes. Arguments near the ends of the range, and NaN, go to {@link Math}. The
 * result must not be the argument's array. These methods use the temporaries 0 to 2.
 */
final class Exponentials {
  /** log 2 in two parts. The first has 32 digits, so its products with small integers are exact. */
  static final double LN2_HIGH = 0x1.62e42feep-1;

  static final double LN2_LOW = 0x1.a39ef35793c76p-33;

  /** Adding this rounds to a whole number, which the low bits of the sum then hold. */
  private static final double ROUNDER = 0x1.8p52;

  /** Up to here, the result is a normal number. */
  private static final double RANGE = 700;

  /** Below this, the result is 0. Such arguments are common, and slow in {@link Math}. */
  private static final double UNDERFLOW = -746;

  /**
   * For |r| ≤ h = log 2 / 512, the best multiple of r³ in place of r⁵/120 is 0.87h²/120. The error
   * is then 5e-18.
   */
  private static final double CUBIC = 1.0 / 6 + 1.33e-8;

  private static final int TABLE_BITS = 8;
  private static final int STEPS = 1 << TABLE_BITS;

  /**
   * The table serves the powers from 2⁻⁵¹² to 2⁵¹², so an argument beyond about this size has more
   * than 10 bits in its exponent.
   */
  private static final double TABLE_RANGE = 354;

  /** The bits of the rounded sum for the lowest of those powers. */
  private static final long LOWEST_BITS = Double.doubleToRawLongBits(ROUNDER) - 512 * STEPS;

  /**
   * The bits of 2^(j/STEPS − 512), less the bits that j leaves when it is shifted toward the
   * exponent.
   */
  private static final long[] POWERS = new long[STEPS];

  static {
    for (int j = 0; j < STEPS; j++) {
      POWERS[j] =
          Double.doubleToRawLongBits(Math.scalb(StrictMath.pow(2, (double) j / STEPS), -512))
              - ((long) j << (52 - TABLE_BITS));
    }
  }

  private Exponentials() {}

  /** With x = k log 2 / STEPS + r, exp x is a power from the table times a short series in r. */
  static void exp(double[] x, double[] z, int n, Workspace workspace) {
    double[] rounded = workspace.temporary(0, n);
    reduce(x, STEPS, rounded, z, n);
    shortSeries(z, n);
    scaleByTable(x, rounded, z, n);
  }

  /**
   * Also takes back the rounding errors of the table, for a function that builds on the result.
   * That halves its error.
   */
  static void accurateExp(double[] x, double[] z, int n, Workspace workspace) {
    double[] rounded = workspace.temporary(0, n);
    reduce(x, STEPS, rounded, z, n);
    shortSeries(z, n);
    double[] errors = TableErrors.RELATIVE;
    for (int i = 0; i < n; i++) {
      z[i] += errors[(int) Double.doubleToRawLongBits(rounded[i]) & (STEPS - 1)];
    }
    scaleByTable(x, rounded, z, n);
  }

  /** These take some milliseconds, and so are computed at their first use. */
  private static final class TableErrors {
    static final double[] RELATIVE = new double[STEPS];

    static {
      BigDecimal root = BigDecimal.valueOf(2);
      for (int k = 0; k < TABLE_BITS; k++) {
        root = root.sqrt(MathContext.DECIMAL128);
      }
      BigDecimal exact = BigDecimal.ONE;
      for (int j = 0; j < STEPS; j++, exact = exact.multiply(root, MathContext.DECIMAL128)) {
        double stored = StrictMath.pow(2, (double) j / STEPS);
        RELATIVE[j] =
            exact.subtract(new BigDecimal(stored), MathContext.DECIMAL32).doubleValue() / stored;
      }
    }
  }

  private static void reduce(double[] x, double steps, double[] rounded, double[] r, int n) {
    double inverse = steps / (LN2_HIGH + LN2_LOW);
    double high = LN2_HIGH / steps;
    double low = LN2_LOW / steps;
    for (int i = 0; i < n; i++) {
      double t = x[i] * inverse + ROUNDER;
      double k = t - ROUNDER;
      r[i] = (x[i] - k * high) - k * low;
      rounded[i] = t;
    }
  }

  /** Turns r into exp r − 1. */
  private static void shortSeries(double[] z, int n) {
    for (int i = 0; i < n; i++) {
      double r = z[i];
      z[i] = r + r * r * (0.5 + r * (CUBIC + r * (1.0 / 24)));
    }
  }

  /** Turns the rounded sums into powers of 2, and multiplies 1 + z by them. */
  private static void scaleByTable(double[] x, double[] powers, double[] z, int n) {
    long outside = 0;
    for (int i = 0; i < n; i++) {
      long k = Double.doubleToRawLongBits(powers[i]) - LOWEST_BITS;
      outside |= k;
      powers[i] = Double.longBitsToDouble(POWERS[(int) k & (STEPS - 1)] + (k << (52 - TABLE_BITS)));
    }
    for (int i = 0; i < n; i++) {
      z[i] = powers[i] + powers[i] * z[i];
    }
    for (int i = 0; outside >>> (TABLE_BITS + 10) != 0 && i < n; i++) {
      if (!(Math.abs(x[i]) <= TABLE_RANGE)) {
        z[i] = x[i] < UNDERFLOW ? 0 : Math.exp(x[i]);
      }
    }
  }

  /**
   * With x = k log 2 + r, exp x − 1 = (2ᵏ − 1) + 2ᵏ(r + r²q(r)), whose large terms are added first.
   */
  static void expm1(double[] x, double[] z, int n, Workspace workspace) {
    double[] rounded = workspace.temporary(0, n);
    double[] r = workspace.temporary(1, n);
    reduce(x, 1, rounded, r, n);
    Arrays.fill(z, 0, n, 0);
    // For |r| ≤ log 2 / 2, the term r¹⁴/14! is below 5e-18.
    double coefficient = 1.0 / 6_227_020_800L;
    for (int degree = 13; degree > 1; degree -= 4) {
      double third = coefficient * degree;
      double second = third * (degree - 1);
      double first = second * (degree - 2);
      horner(z, r, coefficient, third, second, degree == 5 ? 0.5 : first, n);
      coefficient = first * (degree - 3);
    }
    for (int i = 0; i < n; i++) {
      double k = rounded[i] - ROUNDER;
      double power = Double.longBitsToDouble((Double.doubleToRawLongBits(rounded[i]) + 1023) << 52);
      double rest = r[i] * r[i] * z[i] - k * LN2_LOW;
      z[i] =
          Math.abs(x[i]) <= RANGE && x[i] != 0
              ? (power - 1 + power * (x[i] - k * LN2_HIGH)) + power * rest
              : Math.expm1(x[i]);
    }
  }

  /** Takes four steps of Horner's rule, with the coefficients from the highest down. */
  private static void horner(
      double[] z, double[] x, double a, double b, double c, double d, int n) {
    for (int i = 0; i < n; i++) {
      double t = x[i];
      z[i] = (((z[i] * t + a) * t + b) * t + c) * t + d;
    }
  }
}
