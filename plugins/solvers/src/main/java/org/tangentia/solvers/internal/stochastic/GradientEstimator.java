package org.tangentia.solvers.internal.stochastic;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleSupplier;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.solvers.internal.Scales;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Objective;
import org.tangentia.spi.TangentSpace;

/** The rules of the stochastic methods. Vectors are carried from point to point by projection. */
enum GradientEstimator implements StochasticSolver.Rule {
  /** Bonnabel's stochastic gradient. */
  PLAIN {
    @Override
    public BiFunction<Iterate, Objective, DMatrixRMaj> begin(Iterate x, Memory memory) {
      return (y, batch) -> y.gradient();
    }
  },

  /**
   * Zhang, Reddi and Sra's variance reduction: the error of the batch's gradient at the start of
   * the pass is subtracted.
   */
  VARIANCE_REDUCED {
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
      return 0.05 * Scales.ofPoint(space);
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

  // Kingma and Ba's β₁ and β₂.
  private static final double MEAN_DECAY = 0.9;
  private static final double SQUARE_DECAY = 0.999;

  @Override
  public double firstStep(TangentSpace space, DoubleSupplier curvature) {
    return 0.5 / Math.max(Double.MIN_NORMAL, curvature.getAsDouble());
  }
}
