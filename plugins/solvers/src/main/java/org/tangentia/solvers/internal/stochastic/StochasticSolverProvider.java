package org.tangentia.solvers.internal.stochastic;

import java.util.Map;
import org.tangentia.solvers.internal.RandomChoices;
import org.tangentia.spi.Context;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;
import org.tangentia.spi.Solver;
import org.tangentia.spi.SolverProvider;

/** The settings that all stochastic methods share. */
abstract class StochasticSolverProvider extends SolverProvider {
  private static final Setting<Integer> BATCH_SIZE =
      Setting.integerAtLeast(
              "batch-size",
              1,
              "terms per step; left out, a hundredth of all, and at least 32 or a quarter")
          .optional();
  private static final Setting<Double> STEP =
      Setting.positive(
              "initial-step",
              "the first step; left out, from the curvature of a batch, or for adam a twentieth of the point's size")
          .optional();

  private final GradientEstimator rule;

  StochasticSolverProvider(String name, String summary, GradientEstimator rule) {
    super(name, summary, BATCH_SIZE, STEP, RandomChoices.SEED);
    this.rule = rule;
  }

  @Override
  public Map<String, Object> suggestions(Settings settings) {
    // Only variance reduction can reach the default tolerance, so it gets more passes.
    return Map.of("stop.max-iterations", rule == GradientEstimator.VARIANCE_REDUCED ? 1000 : 100);
  }

  @Override
  public Solver create(Context context) {
    return new StochasticSolver(
        rule, context.find(BATCH_SIZE), context.find(STEP), context.get(RandomChoices.SEED));
  }
}
