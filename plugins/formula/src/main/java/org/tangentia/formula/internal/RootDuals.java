package org.tangentia.formula.internal;

/**
 * The dual variables of Chan, Golub and Mulet for a rounded root r = √(a² + w²), where a is the
 * length of some vector u. They replace u/r in the Hessian by a vector in the unit ball that has
 * Newton steps of its own. So all entries that head for their kinks stiffen at once, even if the
 * step is cut short.
 *
 * <p>A formula shows a², but not u. So only the dual's component v along u is kept, which gives the
 * curvature (1 − va/r)/r along u.
 */
final class RootDuals {
  /** A dual stays inside the ball by at least this share of its last distance from the edge. */
  private static final double LEAST_SHARE = 0.01;

  private RootDuals() {}

  /** Returns the κ for which ½κ(a² − a₀²)² adds what the true curvature lacks. */
  static double kappa(double square, double width, double dual) {
    double a = Math.sqrt(square);
    double kappa = (a / Math.hypot(a, width) - dual) / (4 * a * (square + width * width));
    return Double.isFinite(kappa) ? kappa : 0;
  }

  /** Returns the dual that agrees with the point. */
  static double exact(double square, double width) {
    double a = Math.sqrt(Math.max(0, square));
    return a / Math.hypot(a, width);
  }

  /**
   * Returns the dual after a step.
   *
   * @param change the derivative of a² along the whole step
   * @param share the share of the step that was taken
   * @param nextSquare a² at its end
   */
  static double next(
      double square, double width, double dual, double change, double share, double nextSquare) {
    double a = Math.sqrt(square);
    double r = Math.hypot(a, width);
    double along = 0.5 * change / a;
    double radial = a / r + (1 - dual * a / r) * along / r;
    // The old and the new u span a plane, in which the dual is turned to the new direction.
    double nextA = Math.sqrt(nextSquare);
    double cos = Math.max(-1, Math.min(1, (a + share * along) / nextA));
    double sin = Math.sqrt(1 - cos * cos);
    double across = nextA * sin / (share * r);
    double most = 1 - LEAST_SHARE * (1 - Math.abs(dual));
    double next = (radial * cos + across * sin) * Math.min(1, most / Math.hypot(radial, across));
    return Double.isFinite(next) ? next : exact(nextSquare, width);
  }
}
