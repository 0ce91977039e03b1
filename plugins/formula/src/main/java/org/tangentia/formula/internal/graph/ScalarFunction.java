package org.tangentia.formula.internal.graph;

/** A function of one number, with its differences computed without cancellation. */
public record ScalarFunction(Kind kind, double exponent) {
  /**
   * For a step of at least this share of the scale on which f varies, f(t + h) − f(t) is accurate
   * as it stands. Below it, t + h keeps the sign of t, as the identities for powers, log and abs
   * need.
   */
  private static final double SMALL_STEP = 0.5;

  /**
   * The relative distance, near ∛ε, below which f''/2 is more accurate than the difference
   * quotient.
   */
  private static final double CLOSE_POINTS = 1e-5;

  /** Any exponent above 1e-40 makes the power underflow to 0, and no derivative overflows. */
  private static final double LOG_OF_ZERO = -1e50;

  public enum Kind {
    POWER,
    EXP,
    LOG,
    /** The logarithm, but finite at 0. For data t, it gives tᵇ the slope 0 in b where t = 0. */
    FINITE_LOG,
    ABS,
    SIGN,
    SIN,
    COS,
    TANH,
    SOFTPLUS
  }

  public static ScalarFunction of(Kind kind) {
    return new ScalarFunction(kind, 0);
  }

  public static ScalarFunction power(double exponent) {
    return new ScalarFunction(Kind.POWER, exponent);
  }

  boolean isWholePower() {
    return kind == Kind.POWER && exponent > 0 && exponent == Math.rint(exponent);
  }

  public double at(double t) {
    return switch (kind) {
      case POWER ->
          exponent == 2
              ? t * t
              : exponent == -1 ? 1 / t : exponent == 0.5 ? Math.sqrt(t) : Math.pow(t, exponent);
      case EXP -> Math.exp(t);
      case LOG -> Math.log(t);
      case FINITE_LOG -> t == 0 ? LOG_OF_ZERO : Math.log(t);
      case ABS -> Math.abs(t);
      case SIGN -> Math.signum(t);
      case SIN -> Math.sin(t);
      case COS -> Math.cos(t);
      case TANH -> Math.tanh(t);
      case SOFTPLUS -> Math.max(t, 0) + Math.log1p(Math.exp(-Math.abs(t)));
    };
  }

  /** Returns f(t + h) − f(t). */
  public double change(double t, double h) {
    double scale = kind == Kind.POWER || kind == Kind.LOG || kind == Kind.ABS ? Math.abs(t) : 1;
    if (!(Math.abs(h) < SMALL_STEP * scale)) {
      return at(t + h) - at(t);
    }
    return switch (kind) {
      case POWER -> at(t) * Math.expm1(exponent * Math.log1p(h / t));
      case EXP -> Math.exp(t) * Math.expm1(h);
      case LOG -> Math.log1p(h / t);
      case ABS -> Math.signum(t) * h;
      case SIGN, FINITE_LOG -> at(t + h) - at(t);
      case SIN -> 2 * Math.cos(t + h / 2) * Math.sin(h / 2);
      case COS -> -2 * Math.sin(t + h / 2) * Math.sin(h / 2);
      case TANH -> Math.tanh(h) * (1 - Math.tanh(t) * Math.tanh(t + h));
      case SOFTPLUS -> Math.log1p(Math.expm1(h) / (1 + Math.exp(-t)));
    };
  }

  /** Returns the divided difference f[s, t], for exp, log or a power. */
  public double dividedDifference(double s, double t) {
    if (s != t) {
      return change(s, t - s) / (t - s);
    }
    return kind == Kind.EXP
        ? at(s)
        : kind == Kind.LOG ? 1 / s : exponent * Math.pow(s, exponent - 1);
  }

  /**
   * Returns the second divided difference f[r, s, t] for r ≤ s ≤ t, given lower = f[r, s] and upper
   * = f[s, t].
   */
  public double dividedDifference(double r, double s, double t, double lower, double upper) {
    if (t - r > CLOSE_POINTS * (kind == Kind.EXP ? 1 : Math.abs(s))) {
      return (upper - lower) / (t - r);
    }
    double mean = (r + s + t) / 3;
    return 0.5
        * (kind == Kind.EXP
            ? at(mean)
            : kind == Kind.LOG
                ? -1 / (mean * mean)
                : exponent * (exponent - 1) * Math.pow(mean, exponent - 2));
  }
}
