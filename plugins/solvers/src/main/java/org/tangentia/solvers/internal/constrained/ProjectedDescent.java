package org.tangentia.solvers.internal.constrained;

import java.util.Optional;
import org.tangentia.solvers.internal.LowestCost;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Solver;

/**
 * The descent loop within simple bounds. The binding entries stay where they are, and the line
 * search follows the path that is clipped to the bounds, so that many entries can reach theirs in
 * one step.
 */
record ProjectedDescent(Solver descent) implements Solver {
  @Override
  public Optional<Iterate> step(Iterate x, Memory memory) {
    Iterate from =
        ClippedLagrangian.forStep(
            new Lagrangian(x, ConstraintValues.of(x), Lagrangian.Penalty.linear(new double[0])));
    if (from.gradientNorm() == 0) {
      return Optional.empty();
    }
    Memory own = memory.part("descent");
    return descent
        .step(from, own)
        .or(
            () -> {
              own.clear();
              return descent.step(from, own);
            })
        .map(y -> ClippedLagrangian.of(y).cost)
        .filter(y -> LowestCost.admits(x, y, memory));
  }

  @Override
  public Optional<Assessment> assess(Iterate x, Memory memory) {
    return x.problem()
        .bounds()
        .map(
            bounds ->
                new Optimality(x, ConstraintValues.of(x), new double[0], new double[0])
                    .assessment(x.cost(), true));
  }

  @Override
  public void check(Problem problem) {
    for (String name : problem.constraints().keySet()) {
      if (problem.bounds().flatMap(bounds -> bounds.gradients(name)).isEmpty()) {
        throw new InputException(
            "it takes only simple bounds, such as X >= 0 on euclidean, and the constraint "
                + name
                + " is none. Leave the solver out.");
      }
    }
  }
}
