package org.tangentia.problems.internal.poses;

import java.util.List;

/**
 * A robust loss ρ of an edge's squared residual s. It is s for small residuals.
 *
 * @param scale the residual d from which the loss grows more slowly
 */
record Loss(String name, double scale) {
  static final List<String> NAMES = List.of("none", "huber", "cauchy", "truncated");

  double threshold() {
    return scale * scale;
  }

  double value(double s) {
    return switch (name) {
      case "huber" -> s <= threshold() ? s : 2 * scale * Math.sqrt(s) - threshold();
      case "cauchy" -> threshold() * Math.log1p(s / threshold());
      case "truncated" -> Math.min(s, threshold());
      default -> s;
    };
  }

  /** Returns ρ'(s), the edge's weight in a reweighted least-squares problem. */
  double slope(double s) {
    return switch (name) {
      case "huber" -> s <= threshold() ? 1 : scale / Math.sqrt(s);
      case "cauchy" -> 1 / (1 + s / threshold());
      case "truncated" -> s <= threshold() ? 1 : 0;
      default -> 1;
    };
  }

  /** Returns ρ''(s). */
  double curvature(double s) {
    return switch (name) {
      case "huber" -> s <= threshold() ? 0 : -0.5 * slope(s) / s;
      case "cauchy" -> -slope(s) * slope(s) / threshold();
      default -> 0;
    };
  }
}
