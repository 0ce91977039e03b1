package org.tangentia.solvers.internal.constrained;

import org.tangentia.spi.Context;
import org.tangentia.spi.Solver;
import org.tangentia.spi.SolverProvider;

/** Provides {@code projected-descent}. */
public final class ProjectedDescentProvider extends SolverProvider {
  public ProjectedDescentProvider() {
    super(
        "projected-descent",
        "Simple bounds on a large problem, by the descent loop along a clipped path");
  }

  @Override
  public boolean takesConstraints() {
    return true;
  }

  @Override
  public Solver create(Context context) {
    return new ProjectedDescent(context.descent());
  }
}
