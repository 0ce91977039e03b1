package org.tangentia.solvers.internal.leastsquares;

import org.tangentia.spi.Context;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Solver;
import org.tangentia.spi.SolverProvider;

/** Provides {@code levenberg-marquardt}. */
public final class LevenbergMarquardtProvider extends SolverProvider {
  private static final Setting<Integer> INNER =
      Setting.integerAtLeast("max-inner-iterations", 1, "most Gauss-Newton products per trial")
          .orElse(1000);

  public LevenbergMarquardtProvider() {
    super("levenberg-marquardt", "Damped Gauss-Newton steps, for a sum of squares", INNER);
  }

  @Override
  public Solver create(Context context) {
    return new LevenbergMarquardt(context.get(INNER));
  }
}
