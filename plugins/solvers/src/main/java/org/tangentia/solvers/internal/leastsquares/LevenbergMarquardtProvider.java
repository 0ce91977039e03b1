package org.tangentia.solvers.internal.leastsquares;

import java.util.List;
import org.tangentia.spi.Context;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Solver;
import org.tangentia.spi.SolverProvider;

/** Provides {@code levenberg-marquardt}. */
public final class LevenbergMarquardtProvider extends SolverProvider {
  private static final Setting<Integer> INNER =
      Setting.integerAtLeast(
              "max-inner-iterations", 1, "the limit on the Gauss-Newton products per trial")
          .orElse(1000);

  private static final Setting<String> LINEAR_SOLVER =
      Setting.choice(
          "linear-solver",
          List.of("auto", "conjugate-gradient"),
          "auto factors a Jacobian that is small or sparse; conjugate-gradient forms no matrix");

  public LevenbergMarquardtProvider() {
    super(
        "levenberg-marquardt",
        "Damped Gauss-Newton steps, for a sum of squares",
        INNER,
        LINEAR_SOLVER);
  }

  @Override
  public Solver create(Context context) {
    return new LevenbergMarquardt(
        context.get(LINEAR_SOLVER).equals("auto"),
        new MatrixFreeIteration(context.get(INNER)),
        context.backend());
  }
}
