package org.tangentia.solvers.internal.constrained;

import java.util.Optional;
import org.tangentia.solvers.internal.ScaledBasis;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Memory;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Solver;

/**
 * Sequential quadratic programming on a manifold (Obara, Okuno and Takeda). An iteration solves an
 * elastic quadratic program in the tangent space, and searches along its step for a lower l1 merit
 * function.
 */
record Sqp(Backend backend) implements Solver {
  /** Beyond this dimension, one dense quadratic program takes many seconds. */
  private static final int MOST_DIMENSIONS = 1000;

  @Override
  public Optional<Iterate> step(Iterate x, Memory memory) {
    ConstraintValues c = ConstraintValues.of(x);
    double[] multipliers = SqpIteration.multipliers(memory, c.size());
    boolean hasStalledOrDiverged = new StepRecord(memory).hasStalledOrDiverged(x);
    Conflict conflict = new Conflict(x, c, multipliers);
    if (conflict.isCertain(memory) || (hasStalledOrDiverged && conflict.isLikely())) {
      return conflict.retry(x, memory);
    }
    try {
      return ScaledBasis.at(x)
          .filter(basis -> !hasStalledOrDiverged)
          .map(basis -> new SqpIteration(x, c.withBoundRows(), basis, memory, backend).run());
    } catch (NumericalException overflow) {
      return Optional.empty();
    }
  }

  @Override
  public Optional<Assessment> assess(Iterate x, Memory memory) {
    if (x.problem().constraints().isEmpty()) {
      return Optional.empty();
    }
    ConstraintValues c = ConstraintValues.of(x);
    double[] tolerances = ConstraintSizes.tolerances(c, x.sizes(), new StepRecord(memory).isIdle());
    return Optional.of(
        new Optimality(x, c, SqpIteration.multipliers(memory, c.size()), tolerances)
            .assessment(x.cost(), true));
  }

  @Override
  public void check(Problem problem) {
    ScaledBasis.requireAtMost(MOST_DIMENSIONS, problem.manifold());
  }
}
