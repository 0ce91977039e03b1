package org.tangentia.solvers.internal.constrained;

import org.tangentia.spi.Context;
import org.tangentia.spi.Solver;
import org.tangentia.spi.SolverProvider;

/** Provides {@code interior-point}. */
public final class InteriorPointProvider extends SolverProvider {
  public InteriorPointProvider() {
    super(
        "interior-point",
        "Constraints, and the kinks of a formula, by Newton's method on a fading barrier");
  }

  @Override
  public boolean takesConstraints() {
    return true;
  }

  @Override
  public Solver create(Context context) {
    return new InteriorPoint(context.backend(), new PatternCache());
  }
}
