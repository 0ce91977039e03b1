package org.tangentia.internal.auto;

import java.util.List;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.linalg.TangentBasis;
import org.tangentia.spi.Constraint;
import org.tangentia.spi.Problem;

/**
 * The rules by which {@code auto} chooses for a problem with constraints. The table in
 * docs/methods.md gives the same ones.
 */
final class ConstraintRules {
  /** Up to this dimension, a dense quadratic program takes some milliseconds. */
  private static final int FEW_DIMENSIONS = 100;

  /** The same up to so many entries of the constraints. */
  private static final int FEW_ROWS = 1000;

  /** Up to this dimension, the interior-point method forms a Hessian that is not sparse. */
  private static final int MOST_DENSE_DIMENSIONS = 500;

  /** So many entries of a constraint take less time one by one than a factorization does. */
  private static final int FEW_GRADIENTS = 50;

  private ConstraintRules() {}

  /** Returns the methods to try, one after another. */
  static List<Method> order(CachedIterate x) {
    Problem problem = x.problem();
    if (problem.objective().smoothing().isPresent()
        || problem.constraints().values().stream().anyMatch(c -> c.smoothing().isPresent())) {
      return List.of(Method.INTERIOR_POINT);
    }
    long dimension = x.evaluator().manifold().dimension();
    boolean isSmall = dimension <= MOST_DENSE_DIMENSIONS && TangentBasis.of(x.space()).isPresent();
    if (isSmall
        && dimension <= FEW_DIMENSIONS
        && problem.constraints().values().stream().mapToLong(c -> rows(c, x)).sum() <= FEW_ROWS) {
      return List.of(Method.SQP, Method.INTERIOR_POINT, Method.AUGMENTED_LAGRANGIAN);
    }
    if (problem.constraints().keySet().stream().allMatch(name -> isBound(name, problem))) {
      return List.of(Method.PROJECTED_DESCENT, Method.INTERIOR_POINT);
    }
    return isSmall || isSparse(x)
        ? List.of(Method.INTERIOR_POINT, Method.AUGMENTED_LAGRANGIAN)
        : List.of(Method.AUGMENTED_LAGRANGIAN);
  }

  /** Whether the interior-point method would factor its matrices, and so take few iterations. */
  static boolean canFactor(CachedIterate x) {
    return x.evaluator().manifold().dimension() <= MOST_DENSE_DIMENSIONS || isSparse(x);
  }

  private static long rows(Constraint constraint, CachedIterate x) {
    return constraint.values(x.point()).getNumElements();
  }

  private static boolean isBound(String name, Problem problem) {
    return problem.bounds().flatMap(bounds -> bounds.gradients(name)).isPresent();
  }

  private static boolean isSparse(CachedIterate x) {
    Problem problem = x.problem();
    return x.space().basis().isPresent()
        && problem.objective().hessianPattern().isPresent()
        && problem.constraints().entrySet().stream()
            .allMatch(
                named ->
                    isBound(named.getKey(), problem)
                        || rows(named.getValue(), x) <= FEW_GRADIENTS
                        || named.getValue().jacobian(x.point()).isPresent());
  }
}
