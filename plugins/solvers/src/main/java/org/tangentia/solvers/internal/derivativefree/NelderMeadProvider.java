package org.tangentia.solvers.internal.derivativefree;

import org.tangentia.solvers.internal.RandomChoices;
import org.tangentia.spi.Context;
import org.tangentia.spi.Solver;
import org.tangentia.spi.SolverProvider;

/** Provides {@code nelder-mead}. */
public final class NelderMeadProvider extends SolverProvider {
  public NelderMeadProvider() {
    super(
        "nelder-mead",
        "A simplex search that needs no derivative, for few dimensions",
        NelderMead.TOLERANCE,
        RandomChoices.SEED);
  }

  @Override
  public Solver create(Context context) {
    return new NelderMead(context.get(NelderMead.TOLERANCE), context.get(RandomChoices.SEED));
  }
}
