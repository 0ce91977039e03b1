package org.tangentia.solvers.internal.constrained;

import org.tangentia.spi.Context;
import org.tangentia.spi.Solver;
import org.tangentia.spi.SolverProvider;

/** Provides {@code sqp}. */
public final class SqpProvider extends SolverProvider {
  public SqpProvider() {
    super("sqp", "Constraints on a small problem, by sequential quadratic programming");
  }

  @Override
  public boolean takesConstraints() {
    return true;
  }

  @Override
  public Solver create(Context context) {
    return new Sqp(context.backend());
  }
}
