package org.tangentia.solvers.internal;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleSupplier;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Context;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;
import org.tangentia.spi.Solver;
import org.tangentia.spi.SolverProvider;
import org.tangentia.spi.TangentSpace;

/** The rules of the stochastic methods. Vectors are carried from point to point by projection. */
enum Stochastic implements Epochs.Rule {
  /** Bonnabel's stochastic gradient. */
  PLAIN {
    @Override
    public BiFunction<Iterate, Objective, DMatrixRMaj> begin(Iterate x, Memory memory) {
      return (y, batch) -> y.gradient();
    }
  },

  /**
   * Zhang, Reddi and Sra's variance reduction: a batch's error at the pass's start is taken off.
   */
  REDUCED {
    @Override
    public BiFunction<Iterate, Objective, DMatrixRMaj> begin(Iterate x, Memory memory) {
      return (y, batch) ->
          Matrices.add(
              y.gradient(),
              -1,
              y.space().project(Matrices.add(x.with(batch).gradient(), -1, x.gradient())));
    }
  },

  /** Bécigneul and Ganea's Adam, with one second moment for the whole manifold. */
  ADAM {
    @Override
    public double firstStep(TangentSpace space, DoubleSupplier curvature) {
      return 0.05 * Tools.size(space);
    }

    @Override
    public BiFunction<Iterate, Objective, DMatrixRMaj> begin(Iterate x, Memory memory) {
      List<DMatrixRMaj> mean = memory.matrices("mean");
      return (y, batch) -> {
        double count = memory.numbers().merge("count", 1.0, Double::sum);
        // These weights make the first averages unbiased.
        double first = (1 - MEAN_DECAY) / (1 - Math.pow(MEAN_DECAY, count));
        double second = (1 - SQUARE_DECAY) / (1 - Math.pow(SQUARE_DECAY, count));
        double size =
            memory
                .numbers()
                .merge(
                    "size",
                    y.gradientNorm(),
                    (old, now) -> Math.hypot(Math.sqrt(1 - second) * old, Math.sqrt(second) * now));
        mean.add(
            mean.isEmpty()
                ? y.gradient()
                : Matrices.combine(
                    1 - first, y.space().project(mean.remove(0)), first, y.gradient()));
        return Matrices.scale(size > 0 ? 1 / size : 0, mean.get(0));
      };
    }
  };

  private static final double MEAN_DECAY = 0.9;
  private static final double SQUARE_DECAY = 0.999;

  @Override
  public double firstStep(TangentSpace space, DoubleSupplier curvature) {
    return 0.5 / Math.max(Double.MIN_NORMAL, curvature.getAsDouble());
  }

  /** Provides a stochastic method. */
  abstract static class Factory extends SolverProvider {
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

    private final Stochastic rule;

    Factory(String name, String summary, Stochastic rule) {
      super(name, summary, BATCH_SIZE, STEP, Tools.SEED);
      this.rule = rule;
    }

    @Override
    public Map<String, Object> suggestions(Settings settings) {
      return Map.of("stop.max-iterations", rule == REDUCED ? 1000 : 100);
    }

    @Override
    public Solver create(Context context) {
      return new Epochs(
          rule, context.find(BATCH_SIZE), context.find(STEP), context.get(Tools.SEED));
    }
  }

  /** Provides {@code stochastic-gradient}. */
  public static final class Plain extends Factory {
    public Plain() {
      super("stochastic-gradient", "Steps along the gradients of random batches", PLAIN);
    }
  }

  /** Provides {@code svrg}. */
  public static final class Svrg extends Factory {
    public Svrg() {
      super("svrg", "Stochastic gradients whose variance vanishes at a minimum", REDUCED);
    }
  }

  /** Provides {@code adam}. */
  public static final class Adam extends Factory {
    public Adam() {
      super("adam", "Stochastic gradients with momentum, divided by their typical size", ADAM);
    }
  }
}
