package org.tangentia.internal.engine;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.TangentSpace;

/**
 * Looks for a lower cost beside a point whose gradient is small for a doubtful reason. Only a cost
 * that was evaluated counts, so no minimum is ever refuted.
 */
final class Refutation {
  /** A decrease counts if it is so many times the rounding of the cost. */
  private static final double NOISE_MARGIN = 100;

  /** It must also be this share of the cost: less is no wrong answer. */
  private static final double LEAST_SHARE = 1e-9;

  private static final int MOST_TRIALS = 40;
  private static final int NEWTON_PRODUCTS = 20;

  private Refutation() {}

  /** Tries the way from the manifold's edge, where a metric can shrink any gradient to nothing. */
  static Optional<DMatrixRMaj> fromEdge(Point x) {
    return x.space()
        .inward(x.euclideanGradient())
        .flatMap(e -> search(x, t -> x.scene.manifold.projectPoint(Matrices.add(x.x, t, e))));
  }

  /**
   * Tries Newton's step, where the gradient is within its rounding error, and yet large enough to
   * change all of the cost over the size of x. A huge curvature in one direction may then hide a
   * slope in another.
   */
  static Optional<DMatrixRMaj> belowRounding(Point x) {
    if (!(x.gradientNorm() * x.space().scale() > Math.abs(x.cost())
        && Math.abs(x.cost()) > NOISE_MARGIN * x.noise())) {
      return Optional.empty();
    }
    Retraction.Curve curve = x.scene.setup.retraction().curve(x.space(), newton(x));
    return search(x, t -> curve.at(t).point());
  }

  /** Conjugate gradients, in variables that are relative to the entries of x. */
  private static DMatrixRMaj newton(Point x) {
    TangentSpace space = x.space();
    DMatrixRMaj step = x.x.createLike();
    DMatrixRMaj residual = Matrices.scale(-1, x.gradient());
    DMatrixRMaj direction = step;
    // Gauss-Newton's product is exact, where the Hessian's may be a difference that hides low
    // curvatures.
    UnaryOperator<DMatrixRMaj> curvature =
        x.evaluation
            .gaussNewton()
            .<UnaryOperator<DMatrixRMaj>>map(product -> u -> space.gradient(product.apply(u)))
            .orElse(x::hessian);
    double last = 1;
    for (int k = 0; k < NEWTON_PRODUCTS; k++) {
      DMatrixRMaj z = space.project(space.metric(residual)).copy();
      Arrays.setAll(z.data, i -> z.data[i] * x.x.data[i] * x.x.data[i]);
      DMatrixRMaj scaled = space.project(z);
      double size = space.inner(residual, scaled);
      direction = Matrices.add(scaled, size / last, direction);
      DMatrixRMaj product = curvature.apply(direction);
      double length = size / Math.abs(space.inner(direction, product));
      if (!(length > 0 && Double.isFinite(length))) {
        break;
      }
      step = Matrices.add(step, length, direction);
      residual = Matrices.add(residual, -length, product);
      last = size;
    }
    return step;
  }

  /** Backtracks along a path from x, while its first-order decrease could still count. */
  private static Optional<DMatrixRMaj> search(Point x, DoubleFunction<DMatrixRMaj> path) {
    double least = Math.max(NOISE_MARGIN * x.noise(), LEAST_SHARE * Math.abs(x.cost()));
    for (int k = 0; k < MOST_TRIALS; k++) {
      Optional<Point> end = end(x, path, Math.scalb(1.0, -k));
      if (end.isPresent()) {
        Point y = end.get();
        if (Math.abs(Matrices.dot(x.euclideanGradient(), Matrices.add(y.x, -1, x.x))) <= least) {
          break;
        }
        double decrease = Trials.finiteOrNaN(() -> x.cost() - y.cost());
        // The cost's own scatter may exceed what its gradient shows.
        if (decrease > least
            && decrease > Rounding.ofCost(x)
            && !Double.isNaN(Trials.finiteOrNaN(y::gradientNorm))) {
          return Optional.of(y.x);
        }
      }
    }
    return Optional.empty();
  }

  private static Optional<Point> end(Point x, DoubleFunction<DMatrixRMaj> path, double t) {
    try {
      return Optional.of(path.apply(t)).filter(Matrices::isFinite).map(x.scene::at);
    } catch (NumericalException tooLong) {
      return Optional.empty();
    }
  }
}
