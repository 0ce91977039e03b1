package org.tangentia.internal.stopping;

import java.util.Optional;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.internal.evaluation.Counter;
import org.tangentia.internal.evaluation.Counts;
import org.tangentia.internal.secondorder.DenseModel;
import org.tangentia.internal.secondorder.KrylovModel;
import org.tangentia.internal.secondorder.QuadraticModel;

/** Chooses the best quadratic model that costs a small share of the run's work so far. */
final class ModelBudget {
  /**
   * Newton's equation and the search for negative curvature may each take this share of the work.
   */
  private static final double SHARE = 0.04;

  /** Up to this dimension the whole Hessian is always formed, since that takes little time. */
  private static final int FEW_DIMENSIONS = 50;

  /** Fewer products than these show too little, however short the run was. */
  private static final int LEAST_PRODUCTS = 3;

  /** The products for a start that looks stationary, or for a solver that is stuck. */
  private static final int THOROUGH_PRODUCTS = 100;

  private ModelBudget() {}

  /** The gradients and Hessian products of the run so far. */
  static long work(CachedIterate x) {
    Counts counts = x.evaluator().counts();
    return counts.get(Counter.GRADIENT_EVALUATIONS) + counts.get(Counter.HESSIAN_PRODUCTS);
  }

  /**
   * Returns the model at x.
   *
   * @param enough a predicted decrease beyond which its exact size is of no interest
   */
  static QuadraticModel modelAt(CachedIterate x, boolean isStuck, double enough) {
    boolean thorough = isStuck || x.evaluator().counts().get(Counter.ITERATIONS) == 0;
    int products =
        (int) Math.max(thorough ? THOROUGH_PRODUCTS : LEAST_PRODUCTS, SHARE * (double) work(x));
    boolean dense =
        thorough || x.evaluator().manifold().dimension() <= Math.max(FEW_DIMENSIONS, 2 * products);
    Optional<DenseModel> whole = dense ? DenseModel.at(x) : Optional.empty();
    return whole.isPresent() ? whole.get() : new KrylovModel(x, products, enough);
  }
}
