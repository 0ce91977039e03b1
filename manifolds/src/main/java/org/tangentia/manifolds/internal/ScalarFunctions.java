package org.tangentia.manifolds.internal;

/** Functions of one variable that the formulas of geodesics need and {@link Math} lacks. */
public final class ScalarFunctions {
  private ScalarFunctions() {}

  /** Returns sin t / t. */
  public static double sinc(double t) {
    return t == 0 ? 1 : Math.sin(t) / t;
  }

  /** Returns t / sin t for the angle t in [0, π) with the given cosine. */
  public static double angleOverSine(double cosine) {
    return 1 / sinc(Math.acos(Math.min(1, cosine)));
  }

  /** Returns √max(0, t), for a t that is negative only by rounding. */
  public static double clampedSqrt(double t) {
    return Math.sqrt(Math.max(0, t));
  }

  /** Returns asinh t for t ≥ 0, by a formula in which nothing cancels for small t. */
  public static double asinh(double t) {
    return Math.log1p(t + t * (t / (1 + Math.hypot(1, t))));
  }
}
