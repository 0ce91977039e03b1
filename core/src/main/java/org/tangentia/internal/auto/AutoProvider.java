package org.tangentia.internal.auto;

import org.tangentia.spi.Context;
import org.tangentia.spi.Solver;
import org.tangentia.spi.SolverProvider;

/** Provides {@code auto}. */
public final class AutoProvider extends SolverProvider {
  public static final String NAME = "auto";

  public AutoProvider() {
    super(NAME, "Chooses a solver from the problem's structure, and another if that one is slow");
  }

  @Override
  public int preference() {
    return 1;
  }

  @Override
  public boolean takesConstraints() {
    return true;
  }

  @Override
  public Solver create(Context context) {
    return new AutoSolver(new Solvers(context));
  }
}
