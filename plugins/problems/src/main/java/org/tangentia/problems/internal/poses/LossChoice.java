package org.tangentia.problems.internal.poses;

import java.util.Arrays;
import java.util.Optional;

/**
 * The loss that the settings ask for, whose scale may still have to be estimated.
 *
 * @param isWeighted whether the residuals are in units of the measurements' standard deviations
 */
record LossChoice(String name, Optional<Double> scale, boolean isWeighted) {
  /**
   * With the file's weights, a true edge's squared residual is about χ² with 3 or 6 degrees of
   * freedom, and seldom above the square of this.
   */
  private static final double WEIGHTED_CUTOFF = 5;

  /** With unit weights, this residual is a turn by 20 degrees. */
  private static final double UNWEIGHTED_CUTOFF = 0.5;

  /** At so many times its scale, Cauchy's loss leaves an edge 1% of its weight. */
  private static final double CUTOFF_FACTOR = 10;

  /** An estimated scale is at least this share of the cutoff, for edges without noise. */
  private static final double LEAST_SHARE = 1e-3;

  boolean isRobust() {
    return !name.equals("none");
  }

  private boolean isTruncated() {
    return name.equals("truncated");
  }

  /** The truncated loss whose scale is the residual from which an edge is an outlier. */
  Loss cutoff() {
    return new Loss(
        "truncated",
        scale
            .map(given -> isTruncated() ? given : CUTOFF_FACTOR * given)
            .orElse(isWeighted ? WEIGHTED_CUTOFF : UNWEIGHTED_CUTOFF));
  }

  /**
   * Under a smooth loss every outlier still pulls, in proportion to the scale. Files often state
   * far more noise than they have, so the scale is taken from the residuals instead.
   */
  boolean needsEstimate() {
    return isRobust() && !isTruncated() && scale.isEmpty();
  }

  /** The loss, if it needs no estimate. */
  Loss known() {
    return new Loss(name, scale.orElse(cutoff().scale()));
  }

  /** The loss whose squared scale is twice the mean of the inliers' squared residuals. */
  Loss estimated(double[] squares) {
    Loss cutoff = cutoff();
    double mean = Arrays.stream(squares).filter(s -> s <= cutoff.threshold()).average().orElse(0);
    return new Loss(name, Math.max(Math.sqrt(2 * mean), LEAST_SHARE * cutoff.scale()));
  }
}
