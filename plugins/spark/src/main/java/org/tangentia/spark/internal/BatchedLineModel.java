package org.tangentia.spark.internal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.LineModel;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Samples;

/**
 * A line model for a term that is no polynomial. A pass over the data is expensive, so one pass
 * computes f(X + αP) − f(X) for the step that is asked for and for the shorter ones that
 * backtracking will try next.
 */
final class BatchedLineModel implements LineModel {
  /** Twelve halvings shorten a step 4000-fold, which covers most line searches in one pass. */
  private static final int MIN_STEPS_PER_PASS = 12;

  /**
   * A change below this share of a block's cost has lost about half of its digits to cancellation.
   * The trapezoidal rule on the slopes at both ends is then more accurate.
   */
  private static final double CANCELLATION_LIMIT = 1e-7;

  /**
   * The trapezoidal rule is used only if it agrees with the difference within this share of the
   * limit above, which is about the rounding error of the cost.
   */
  private static final double TRAPEZOID_AGREEMENT = 1e-6;

  /** The usual ratio between trial steps. It is assumed until two steps show the search's own. */
  private static final double DEFAULT_RATIO = 0.5;

  /**
   * Steps within this relative distance are the same: the search rounds its own products
   * differently.
   */
  private static final double STEP_TOLERANCE = 1e-13;

  private final ClusterSum sum;
  private final DMatrixRMaj x;
  private final DMatrixRMaj p;
  private final Map<Double, Double> changesByStep = new HashMap<>();
  private double previousStep = Double.NaN;

  BatchedLineModel(ClusterSum sum, DMatrixRMaj x, DMatrixRMaj p) {
    this.sum = sum;
    this.x = x;
    this.p = p;
  }

  @Override
  public boolean isCheap() {
    return false;
  }

  @Override
  public double change(double alpha) {
    if (lookUp(alpha).isEmpty()) {
      double ratio =
          alpha / previousStep > 0 && alpha / previousStep < 1
              ? alpha / previousStep
              : DEFAULT_RATIO;
      // A search that has used up one batch may backtrack much further, so the batches grow.
      DMatrixRMaj steps =
          new DMatrixRMaj(
              DoubleStream.iterate(alpha, step -> step * ratio)
                  .limit(Math.max(MIN_STEPS_PER_PASS, 2L * changesByStep.size()))
                  .toArray());
      DMatrixRMaj changes = sum.pass(steps.numRows, List.of(x, p, steps), changes(sum.term()));
      IntStream.range(0, steps.numRows)
          .forEach(k -> changesByStep.put(steps.get(k), changes.get(k)));
    }
    previousStep = alpha;
    return lookUp(alpha).orElse(Double.NaN);
  }

  /** Returns the change at a step, if a pass has computed it. */
  private Optional<Double> lookUp(double alpha) {
    return changesByStep.entrySet().stream()
        .filter(entry -> Math.abs(entry.getKey() - alpha) <= STEP_TOLERANCE * Math.abs(alpha))
        .min(Map.Entry.comparingByKey())
        .map(Map.Entry::getValue);
  }

  private static CachedBlocks.BlockFunction changes(Samples.Term term) {
    return (rows, arguments, backend) -> {
      DMatrixRMaj p = arguments.get(1);
      Evaluation here = term.at(rows, arguments.get(0), backend);
      LineModel model =
          here.along(p)
              .orElse(
                  alpha ->
                      difference(
                          here,
                          term.at(rows, Matrices.add(arguments.get(0), alpha, p), backend),
                          alpha,
                          p));
      return new DMatrixRMaj(
          Arrays.stream(arguments.get(2).data).map(alpha -> orNaN(model, alpha)).toArray());
    };
  }

  private static double difference(Evaluation here, Evaluation there, double alpha, DMatrixRMaj p) {
    double change = there.value() - here.value();
    double bound = CANCELLATION_LIMIT * Math.abs(here.value());
    if (!(Math.abs(change) <= bound)) {
      return change;
    }
    double trapezoid =
        0.5 * alpha * (Matrices.dot(here.gradient(), p) + Matrices.dot(there.gradient(), p));
    return Math.abs(trapezoid - change) <= TRAPEZOID_AGREEMENT * bound ? trapezoid : change;
  }

  private static double orNaN(LineModel model, double alpha) {
    try {
      return model.change(alpha);
    } catch (NumericalException failedDecomposition) {
      return Double.NaN;
    }
  }
}
