package org.tangentia.formula.internal.graph;

/** A function of one number. */
public record ScalarFunction(Kind kind, double exponent) {
  /** Any exponent above 1e-40 makes the power underflow to 0, and no derivative overflows. */
  private static final double LOG_OF_ZERO = -1e50;

  /** From here on, 1 is negligible beside t², which may overflow. */
  private static final double LARGE = 0x1p28;

  /** Rounding can take the product of two unit vectors this far beyond 1, where acos ends. */
  private static final double OVERSHOOT = 1e-14;

  public enum Kind {
    POWER,
    EXP,
    EXPM1,
    LOG,
    LOG1P,
    /** The logarithm, but finite at 0. For data t, it gives tᵇ the slope 0 in b where t = 0. */
    FINITE_LOG,
    ABS,
    SIGN,
    SIN,
    COS,
    TAN,
    ASIN,
    ACOS,
    ATAN,
    SINH,
    COSH,
    TANH,
    ASINH,
    ACOSH,
    ATANH,
    ERF,
    SOFTPLUS,
    SIGMOID,
    /** The derivative of the sigmoid, which σ(1 − σ) would lose in the upper tail. */
    SIGMOID_SLOPE,
    /** Huber's loss with the threshold 1: t up to 1, and then 2√t − 1. */
    HUBER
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
      case EXPM1 -> Math.expm1(t);
      case LOG -> Math.log(t);
      case LOG1P -> Math.log1p(t);
      case FINITE_LOG -> t == 0 ? LOG_OF_ZERO : Math.log(t);
      case ABS -> Math.abs(t);
      case SIGN -> Math.signum(t);
      case SIN -> Math.sin(t);
      case COS -> Math.cos(t);
      case TAN -> Math.tan(t);
      case ASIN -> Math.asin(withoutOvershoot(t));
      case ACOS -> Math.acos(withoutOvershoot(t));
      case ATAN -> Math.atan(t);
      case SINH -> Math.sinh(t);
      case COSH -> Math.cosh(t);
      case TANH -> Math.tanh(t);
      case ASINH -> Math.copySign(asinh(Math.abs(t)), t);
      case ACOSH ->
          t < 1
              ? t >= 1 - OVERSHOOT ? 0 : Double.NaN
              : t > LARGE
                  ? Math.log(t) + Math.log(2)
                  : Math.log1p(t - 1 + Math.sqrt((t - 1) * (t + 1)));
      case ATANH -> Math.copySign(0.5 * Math.log1p(2 * Math.abs(t) / (1 - Math.abs(t))), t);
      case ERF -> Math.copySign(ErrorFunction.at(Math.abs(t)), t);
      case SOFTPLUS -> Math.max(t, 0) + Math.log1p(Math.exp(-Math.abs(t)));
      case SIGMOID -> Math.exp(Math.min(t, 0)) / (1 + Math.exp(-Math.abs(t)));
      case SIGMOID_SLOPE -> Math.exp(-Math.abs(t)) / Math.pow(1 + Math.exp(-Math.abs(t)), 2);
      case HUBER -> t <= 1 ? t : 2 * Math.sqrt(t) - 1;
    };
  }

  private static double withoutOvershoot(double t) {
    return Math.abs(t) > 1 && Math.abs(t) <= 1 + OVERSHOOT ? Math.signum(t) : t;
  }

  private static double asinh(double t) {
    return t > LARGE
        ? Math.log(t) + Math.log(2)
        : Math.log1p(t + t * t / (1 + Math.sqrt(1 + t * t)));
  }
}
