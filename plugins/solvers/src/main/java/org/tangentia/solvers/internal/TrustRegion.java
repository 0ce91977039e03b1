package org.tangentia.solvers.internal;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.solvers.internal.TruncatedCg.Cut;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Line;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Solver;
import org.tangentia.spi.TangentSpace;
import org.tangentia.spi.Trial;

/**
 * The Riemannian trust-region method of Absil, Baker and Gallivan. One iteration ends with an
 * accepted step; the steps rejected before it count as backtracks.
 *
 * @param firstRadius the length of a first step along the preconditioned gradient
 * @param acceptance the least ratio of the actual decrease to the model's
 */
record TrustRegion(
    Optional<Double> firstRadius, double acceptance, double forcing, int maxInnerIterations)
    implements Solver {
  private static final String RADIUS = "radius";
  private static final String LARGEST_GRADIENT = "largest-gradient";

  /** Below this, a smaller residual is lost to the Hessian's own error or to rounding. */
  private static final double LEAST_FORCING = 1e-6;

  /** Added to both decreases, relative to the cost, so that a ratio of two rounding errors is 1. */
  private static final double REGULARIZATION = 1e-15;

  private static final int MAX_REJECTIONS = 100;

  @Override
  public Optional<Trial> step(Iterate x, Memory memory) {
    TangentSpace space = x.space();
    // The gradient of a constrained problem has a normal part of size ε‖∇f‖, which CG can't reduce.
    DMatrixRMaj g = space.project(x.gradient());
    DMatrixRMaj z = x.precondition(g);
    double radius =
        memory
            .numbers()
            .computeIfAbsent(
                RADIUS,
                unknown -> {
                  double length = firstRadius.orElse((space.scale() > 0 ? space.scale() : 1) / 4);
                  return length * (Math.sqrt(space.inner(g, z)) / space.norm(z));
                });
    double largest = memory.numbers().merge(LARGEST_GRADIENT, x.gradientNorm(), Math::max);
    double factor = Math.min(forcing, Math.max(LEAST_FORCING, x.gradientNorm() / largest));

    TruncatedCg path = new TruncatedCg(x, g, z, radius, factor, maxInnerIterations);
    Cut cut = path.end();
    for (int rejections = 0; rejections < MAX_REJECTIONS && cut.change() < 0; rejections++) {
      Line line = x.line(cut.eta(), true);
      if (!line.moves(1)) {
        break;
      }
      Trial trial = line.retract(1);
      double shift = REGULARIZATION * Math.abs(x.cost());
      double ratio = (shift - trial.change()) / (shift - cut.change());
      if (ratio >= acceptance && trial.changesAtMost(0)) {
        boolean grows = ratio > 0.75 && cut.atBoundary();
        memory
            .numbers()
            .put(
                RADIUS,
                ratio < 0.25 ? TruncatedCg.SHRINKAGE * cut.length() : grows ? 2 * radius : radius);
        return Optional.of(trial);
      }
      cut = path.after(cut);
      radius = cut.length();
    }
    return Optional.empty();
  }
}
