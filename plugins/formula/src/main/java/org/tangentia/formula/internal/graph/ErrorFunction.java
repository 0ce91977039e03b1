package org.tangentia.formula.internal.graph;

/** The error function, which the JDK lacks. */
final class ErrorFunction {
  /** Up to here the series has little cancellation, and from here the fraction converges well. */
  private static final double SERIES_LIMIT = 1;

  /** At the limit, the next term of the series is below 1e-20. */
  private static final int TERMS = 20;

  /** The fraction's error after n levels is about exp(−4t√n), which is ε for n = 81/t². */
  private static final double LEVELS = 120;

  private ErrorFunction() {}

  /** Returns erf t for t ≥ 0. */
  static double at(double t) {
    double square = t * t;
    if (t <= SERIES_LIMIT) {
      // Taylor's series Σ (−t²)ⁿ t / (n! (2n + 1)), in Horner's form.
      double sum = 0;
      for (int n = TERMS; n > 0; n--) {
        sum = -square / n * (1.0 / (2 * n + 1) + sum);
      }
      return 2 / Math.sqrt(Math.PI) * (t + t * sum);
    }
    // The even part of Laplace's continued fraction for erfc.
    double tail = 0;
    for (int n = 2 + (int) (LEVELS / square); n > 0; n--) {
      tail = n * (n - 0.5) / (square + 2 * n + 0.5 - tail);
    }
    return Double.isInfinite(t)
        ? 1
        : 1 - Math.exp(-square) * t / Math.sqrt(Math.PI) / (square + 0.5 - tail);
  }
}
