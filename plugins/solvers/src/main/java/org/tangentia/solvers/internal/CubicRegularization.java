package org.tangentia.solvers.internal;

import java.util.Optional;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Line;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Solver;
import org.tangentia.spi.SolverProvider;
import org.tangentia.spi.Trial;

/**
 * Adaptive regularization with cubics (Cartis, Gould and Toint; Agarwal, Boumal, Bullins and
 * Cartis).
 */
record CubicRegularization(int maxInnerIterations, Backend backend) implements Solver {
  private static final String SIGMA = "sigma";
  private static final int MAX_REJECTIONS = 100;

  @Override
  public Optional<Iterate> step(Iterate x, Memory memory) {
    // With no curvature, the first step is a quarter as long as x.
    double sigma =
        memory
            .numbers()
            .computeIfAbsent(
                SIGMA, first -> x.gradientNorm() / Math.pow(Tools.size(x.space()) / 4, 2));
    double forcing = Tools.forcing(x, memory, 0.1);
    CubicModel model = new CubicModel(x, backend);
    for (int k = 0; k < MAX_REJECTIONS && Double.isFinite(sigma); k++, sigma *= 4) {
      CubicModel.Step step =
          model.minimize(
              sigma, forcing, Math.min(maxInnerIterations, x.problem().manifold().dimension()));
      Line line = x.line(step.p(), true);
      if (!(step.change() < 0 && line.moves(1))) {
        break;
      }
      Trial trial = line.retract(1);
      double ratio = Tools.ratio(trial, step.change());
      if (ratio >= 0.1 && trial.changesAtMost(0)) {
        memory.numbers().put(SIGMA, ratio > 0.9 ? Math.max(Double.MIN_NORMAL, sigma / 10) : sigma);
        return Optional.of(trial.end());
      }
    }
    return Optional.empty();
  }

  /** Provides {@code cubic-regularization}. */
  public static final class Factory extends SolverProvider {
    private static final Setting<Integer> INNER =
        Setting.integerAtLeast(
                "max-inner-iterations",
                1,
                "most Hessian products per iteration, each of which keeps a vector")
            .orElse(200);

    public Factory() {
      super(
          "cubic-regularization",
          "Newton's method with an adaptive cubic penalty on the step",
          INNER);
    }

    @Override
    public Solver create(Context context) {
      return new CubicRegularization(context.get(INNER), context.backend());
    }
  }
}
