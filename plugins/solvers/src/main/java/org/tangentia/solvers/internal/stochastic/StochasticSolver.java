package org.tangentia.solvers.internal.stochastic;

import java.util.Optional;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.solvers.internal.Costs;
import org.tangentia.solvers.internal.RandomChoices;
import org.tangentia.solvers.internal.Scales;
import org.tangentia.spi.FiniteSum;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Solver;
import org.tangentia.spi.TangentSpace;

/**
 * A stochastic method, of which one iteration is a pass over all batches. A pass that does not
 * lower the whole cost is taken back and tried with half the step; one that does lengthens it a
 * little.
 */
record StochasticSolver(
    Rule rule, Optional<Integer> batchSize, Optional<Double> firstStep, int seed)
    implements Solver {
  private static final String STEP = "step";

  /** Each rejection halves the step, which so shrinks to 1e-12 of its length. */
  private static final int MAX_REJECTIONS = 40;

  /** The step grows slowly, since a rejection wastes a whole pass. */
  private static final double GROWTH = 1.1;

  /** How the gradients of batches become steps. */
  interface Rule {
    /** The first step, given the largest curvature of some batches. */
    double firstStep(TangentSpace space, DoubleSupplier curvature);

    /**
     * Begins a pass at x. Returns a function that estimates the gradient from the current point,
     * evaluated on a batch, and that batch.
     */
    BiFunction<Iterate, Objective, DMatrixRMaj> begin(Iterate x, Memory memory);
  }

  @Override
  public Optional<Iterate> step(Iterate x, Memory memory) {
    FiniteSum sum = x.problem().objective().finiteSum().orElseThrow();
    long size =
        batchSize
            .map(Integer::longValue)
            .orElse(Math.max(Math.min(32, sum.count() / 4), sum.count() / 100));
    int batches = (int) Math.min(Integer.MAX_VALUE, Math.max(1, sum.count() / Math.max(1, size)));
    double step =
        memory
            .numbers()
            .computeIfAbsent(
                STEP,
                first ->
                    firstStep.orElseGet(
                        () -> rule.firstStep(x.space(), () -> curvature(x, sum, batches))));
    for (int k = 0; k < MAX_REJECTIONS; k++, step /= 2) {
      Optional<Iterate> end =
          pass(
              x,
              sum.split(batches, RandomChoices.generator(seed, memory).nextLong()),
              batches,
              step,
              memory.part("rule"));
      double change = Costs.orInfinity(end) - x.cost();
      double noise = Costs.RELATIVE_NOISE * Math.abs(x.cost());
      if (change < -noise
          || (change <= noise && end.orElseThrow().gradientNorm() < x.gradientNorm())) {
        memory.numbers().put(STEP, GROWTH * step);
        return end;
      }
      memory.part("rule").clear();
    }
    return Optional.empty();
  }

  private double curvature(Iterate x, FiniteSum sum, int batches) {
    IntFunction<Objective> batchObjectives = sum.split(batches, seed);
    return IntStream.range(0, Math.min(3, batches))
        .mapToDouble(k -> Scales.ofCurvature(x.with(batchObjectives.apply(k)), new Random(seed)))
        .max()
        .orElseThrow();
  }

  private Optional<Iterate> pass(
      Iterate x, IntFunction<Objective> batchObjectives, int batches, double step, Memory memory) {
    BiFunction<Iterate, Objective, DMatrixRMaj> direction = rule.begin(x, memory);
    Optional<Iterate> y = Optional.of(x);
    try {
      for (int k = 0; k < batches && y.isPresent(); k++) {
        Objective batch = batchObjectives.apply(k);
        y = y.get().retract(Matrices.scale(-step, direction.apply(y.get().with(batch), batch)));
      }
      return y;
    } catch (NumericalException tooLong) {
      return Optional.empty();
    }
  }

  @Override
  public void check(Problem problem) {
    if (problem.objective().finiteSum().isEmpty()) {
      throw new InputException(
          "it needs a sum of many terms, such as pca, karcher-mean, matrix-completion or Samples.sum. For any other cost, leave the solver out.");
    }
  }
}
