package org.tangentia.solvers.internal.constrained;

import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/**
 * The term of one row in the merit function of the interior-point method, after Forsgren and Gill:
 *
 * <pre>min over s of  −μ log s + λ(c + s) + (c + s)²/2δ,</pre>
 *
 * with the slack s = 0 and no logarithm for an equality. The small δ ties the multiplier to an
 * earlier estimate λ, so that rows may be violated, redundant or degenerate.
 */
final class BarrierPenalty implements Lagrangian.Penalty {
  /** The search along the linearized rows finds its share to some percent, down to 1e-16. */
  private static final int BISECTIONS = 10;

  private static final double LEAST_STEP = 1e-16;

  private final ConstraintValues rows;
  private final double[] lambda;
  private final double[] z;
  private final double[] delta;
  private final double mu;

  /** Takes the rows at the present point, the earlier multipliers λ, and the present ones z. */
  BarrierPenalty(ConstraintValues rows, double[] lambda, double[] z, double[] delta, double mu) {
    this.rows = rows;
    this.lambda = lambda;
    this.z = z;
    this.delta = delta;
    this.mu = mu;
  }

  /** Returns the minimizing slack, which solves s² + (c + δλ)s = μδ. */
  private double slack(int row, double c) {
    double t = c + delta[row] * lambda[row];
    double root = Math.sqrt(t * t + 4 * mu * delta[row]);
    return t <= 0 ? 0.5 * (root - t) : 2 * mu * delta[row] / (root + t);
  }

  /** Returns c + s, without the cancellation in that sum. */
  double residual(int row, double c) {
    return rows.isEquality(row) ? c : delta[row] * (slope(row, c) - lambda[row]);
  }

  /** Returns the term, less a constant. */
  @Override
  public double value(int row, double c) {
    double residual = residual(row, c);
    return (lambda[row] + 0.5 * residual / delta[row]) * residual
        - (rows.isEquality(row) ? 0 : mu * Math.log(slack(row, c) / slack(row, rows.values[row])));
  }

  @Override
  public double slope(int row, double c) {
    return rows.isEquality(row) ? lambda[row] + c / delta[row] : mu / slack(row, c);
  }

  /** Returns the primal-dual stiffness Σ, which has z in place of μ/s. */
  @Override
  public double curvature(int row, double c) {
    return 1 / (delta[row] + (rows.isEquality(row) ? 0 : slack(row, c) / z[row]));
  }

  /**
   * Returns the share of a Newton step to try first. That is the whole, unless it takes a slack
   * below a share of itself. Then it is the share that does so, or the best one for the linearized
   * rows if that is larger: many rows may have to be violated at once, while others are satisfied.
   *
   * @param changes the derivative of each row along the step
   * @param slope that of the merit function
   */
  double firstShare(double[] changes, double slope, double leastSlackShare) {
    double low = 1;
    double rowCurvature = 0;
    for (int i = 0; i < changes.length; i++) {
      rowCurvature += curvature(i, rows.values[i]) * changes[i] * changes[i];
      // Under the slack δλ, the quadratic term stops the step, and the logarithm does not.
      if (changes[i] > 0
          && !rows.isEquality(i)
          && slack(i, rows.values[i]) > delta[i] * lambda[i]) {
        low = Math.min(low, (1 - leastSlackShare) * slack(i, rows.values[i]) / changes[i]);
      }
    }
    double rest = Math.max(0, -slope - rowCurvature);
    DoublePredicate descends =
        share ->
            slope
                    + share * rest
                    + IntStream.range(0, changes.length)
                        .mapToDouble(
                            i ->
                                changes[i]
                                    * (slope(i, rows.values[i] + share * changes[i])
                                        - slope(i, rows.values[i])))
                        .sum()
                < 0;
    if (low == 1 || !descends.test(low)) {
      return low;
    }
    low = Math.max(low, LEAST_STEP);
    double high = 1;
    for (int k = 0; k < BISECTIONS; k++) {
      double middle = Math.sqrt(low * high);
      boolean isShort = descends.test(middle);
      low = isShort ? middle : low;
      high = isShort ? high : middle;
    }
    return low;
  }
}
