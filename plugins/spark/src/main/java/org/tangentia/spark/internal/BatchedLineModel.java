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
 * A line model for any term: a pass finds the change at the step that is asked for, and at the next
 * shorter ones. It begins with the ratio ½, and then takes that of the search.
 */
final class BatchedLineModel implements LineModel {
  private static final int RUNGS = 12;

  /** A change below this share of a block's cost is taken from the slopes at both ends. */
  private static final double ROUNDING = 1e-7;

  private final ClusterSum sum;
  private final DMatrixRMaj x;
  private final DMatrixRMaj p;
  private final Map<Double, Double> known = new HashMap<>();
  private double last = Double.NaN;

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
    if (rung(alpha).isEmpty()) {
      double ratio = alpha / last > 0 && alpha / last < 1 ? alpha / last : 0.5;
      // A search that has come this far may go much further.
      DMatrixRMaj steps =
          new DMatrixRMaj(
              DoubleStream.iterate(alpha, step -> step * ratio)
                  .limit(Math.max(RUNGS, 2L * known.size()))
                  .toArray());
      DMatrixRMaj changes = sum.pass(steps.numRows, List.of(x, p, steps), changes(sum.term()));
      IntStream.range(0, steps.numRows).forEach(k -> known.put(steps.get(k), changes.get(k)));
    }
    last = alpha;
    return rung(alpha).orElse(Double.NaN);
  }

  /** The search's own products may differ from ours in the last bits. */
  private Optional<Double> rung(double alpha) {
    return known.entrySet().stream()
        .filter(rung -> Math.abs(rung.getKey() - alpha) <= 1e-13 * Math.abs(alpha))
        .min(Map.Entry.comparingByKey())
        .map(Map.Entry::getValue);
  }

  private static CachedBlocks.BlockFunction changes(Samples.Term term) {
    return (rows, given, backend) -> {
      DMatrixRMaj p = given.get(1);
      Evaluation here = term.at(rows, given.get(0), backend);
      LineModel model =
          here.along(p)
              .orElse(
                  alpha ->
                      difference(
                          here,
                          term.at(rows, Matrices.add(given.get(0), alpha, p), backend),
                          alpha,
                          p));
      return new DMatrixRMaj(
          Arrays.stream(given.get(2).data).map(alpha -> orNaN(model, alpha)).toArray());
    };
  }

  private static double difference(Evaluation here, Evaluation there, double alpha, DMatrixRMaj p) {
    double change = there.value() - here.value();
    double bound = ROUNDING * Math.abs(here.value());
    if (!(Math.abs(change) <= bound)) {
      return change;
    }
    double trapezoid =
        0.5 * alpha * (Matrices.dot(here.gradient(), p) + Matrices.dot(there.gradient(), p));
    return Math.abs(trapezoid - change) <= 1e-6 * bound ? trapezoid : change;
  }

  private static double orNaN(LineModel model, double alpha) {
    try {
      return model.change(alpha);
    } catch (NumericalException tooLong) {
      return Double.NaN;
    }
  }
}
