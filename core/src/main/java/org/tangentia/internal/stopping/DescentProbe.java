package org.tangentia.internal.stopping;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.internal.evaluation.FloatingPoint;
import org.tangentia.linalg.ConjugateGradients;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.TangentSpace;

/**
 * A small gradient can mislead in two cases: near the edge of a manifold, and below its own
 * rounding error. In each, this class looks for a lower cost nearby. Only a cost that was evaluated
 * counts, so a true minimum always stands.
 */
public final class DescentProbe {
  /** A decrease counts if it is so many times the rounding of the cost. */
  private static final double NOISE_MARGIN = 100;

  /**
   * It must also be this share of the cost. A smaller one leaves nine digits of the answer right.
   */
  private static final double LEAST_SHARE = 1e-9;

  /** Each trial halves the step, which so shrinks to 1e-12 of its length. */
  private static final int MOST_TRIALS = 40;

  /** The Hessian products for Newton's step, which bound the work of a probe on a large problem. */
  private static final int NEWTON_PRODUCTS = 20;

  private DescentProbe() {}

  /** Searches away from the manifold's edge, near which a metric can make any gradient small. */
  public static Optional<DMatrixRMaj> awayFromEdge(CachedIterate x) {
    return x.space()
        .inward(x.euclideanGradient())
        .flatMap(
            e ->
                search(
                    x, t -> x.evaluator().manifold().projectPoint(Matrices.add(x.point(), t, e))));
  }

  /**
   * Tries Newton's step, where the gradient is within its rounding error, and yet large enough to
   * change all of the cost over the size of x. A huge curvature in one direction may then hide a
   * slope in another.
   */
  public static Optional<DMatrixRMaj> alongNewtonStep(CachedIterate x) {
    if (!(x.gradientNorm() * x.space().scale() > Math.abs(x.cost())
        && Math.abs(x.cost()) > NOISE_MARGIN * x.costNoise())) {
      return Optional.empty();
    }
    Retraction.Curve curve = x.evaluator().components().retraction().curve(x.space(), newton(x));
    return search(x, t -> curve.at(t).point());
  }

  /** Conjugate gradients, in variables that are relative to the entries of x. */
  private static DMatrixRMaj newton(CachedIterate x) {
    TangentSpace space = x.space();
    // Gauss-Newton's product is exact, where the Hessian's may be a difference that hides low
    // curvatures.
    UnaryOperator<DMatrixRMaj> curvature =
        x.evaluation()
            .gaussNewton()
            .<UnaryOperator<DMatrixRMaj>>map(product -> u -> space.gradient(product.apply(u)))
            .orElse(x::hessian);
    UnaryOperator<DMatrixRMaj> relative =
        residual -> {
          DMatrixRMaj z = space.project(space.metric(residual)).copy();
          Arrays.setAll(z.data, i -> z.data[i] * x.point().data[i] * x.point().data[i]);
          return space.project(z);
        };
    return new ConjugateGradients(space, curvature, relative)
        .solve(Matrices.scale(-1, x.gradient()), 0, NEWTON_PRODUCTS);
  }

  /** Backtracks along a path from x, while its first-order decrease could still count. */
  private static Optional<DMatrixRMaj> search(CachedIterate x, DoubleFunction<DMatrixRMaj> path) {
    double least = Math.max(NOISE_MARGIN * x.costNoise(), LEAST_SHARE * Math.abs(x.cost()));
    for (int k = 0; k < MOST_TRIALS; k++) {
      Optional<CachedIterate> end = end(x, path, Math.scalb(1.0, -k));
      if (end.isPresent()) {
        CachedIterate y = end.get();
        if (Math.abs(Matrices.dot(x.euclideanGradient(), Matrices.add(y.point(), -1, x.point())))
            <= least) {
          break;
        }
        double decrease = FloatingPoint.finiteOrNaN(() -> x.cost() - y.cost());
        // The cost's own scatter may exceed what its gradient shows.
        if (decrease > least
            && decrease > NoiseEstimator.ofCost(x)
            && FloatingPoint.isFinite(y::gradientNorm)) {
          return Optional.of(y.point());
        }
      }
    }
    return Optional.empty();
  }

  private static Optional<CachedIterate> end(
      CachedIterate x, DoubleFunction<DMatrixRMaj> path, double t) {
    try {
      return Optional.of(path.apply(t)).filter(Matrices::isFinite).map(x.evaluator()::at);
    } catch (NumericalException tooLong) {
      return Optional.empty();
    }
  }
}
