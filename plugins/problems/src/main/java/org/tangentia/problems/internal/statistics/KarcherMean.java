package org.tangentia.problems.internal.statistics;

import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.problems.internal.ForwardingEvaluation;
import org.tangentia.problems.internal.Lazy;
import org.tangentia.problems.internal.Requirements;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.FiniteSum;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Samples;
import org.tangentia.spi.Shape;

/**
 * f(X) = Σ wᵢ dist²(X, Aᵢ) / 2Σwᵢ, in the affine-invariant distance of positive definite matrices.
 */
final class KarcherMean implements Objective {
  private final int n;
  private final long count;
  private final Backend backend;
  private final Optional<EngineData> engineData;
  private final Lazy<Samples> samples;
  private final Lazy<Objective> sum;

  KarcherMean(Context context) {
    backend = context.backend();
    engineData = EngineData.of(context, KarcherMeanProvider.MATRICES);
    if (engineData.isPresent()) {
      Samples rows = engineData.get().samples;
      n = SymmetricStack.order(rows.width());
      count = rows.count();
      samples = new Lazy<>(() -> rows);
    } else {
      DMatrixRMaj rows = SymmetricStack.rows(context, KarcherMeanProvider.MATRICES);
      n = SymmetricStack.order(rows.numCols);
      count = rows.numRows;
      samples =
          new Lazy<>(
              () ->
                  Samples.of(
                      context
                          .find(KarcherMeanProvider.WEIGHTS)
                          .map(weights -> CommonOps_DDRM.concatColumnsMulti(weights, rows))
                          .orElse(rows),
                      backend));
    }
    sum = new Lazy<>(() -> samples.get().sum(KarcherTerm.scaledBy(1 / totalWeight())));
  }

  /** Returns Σwᵢ. The weights are the first column of rows that have more than n² entries. */
  private double totalWeight() {
    return samples.get().width() == n * n
        ? count
        : samples.get().total((rows, unused) -> CommonOps_DDRM.sumCols(rows, null)).get(0);
  }

  @Override
  public Evaluation at(DMatrixRMaj x) {
    return new ForwardingEvaluation(sum.get().at(x)) {
      @Override
      public Map<String, Object> details() {
        return EngineData.withPasses(
            engineData, Map.of("rootMeanSquareDistance", Math.sqrt(2 * value())));
      }
    };
  }

  @Override
  public Optional<FiniteSum> finiteSum() {
    return Optional.of(new LazyFiniteSum(count, sum));
  }

  /**
   * Starts from the weighted arithmetic mean, scaled to the determinant of the Karcher mean. That
   * is known in advance: it is the weighted geometric mean of the det Aᵢ.
   */
  // The linter takes any serializable reference into an internal package for a leak of access.
  @SuppressWarnings("serial")
  @Override
  public Optional<DMatrixRMaj> start(Problem problem, RandomGenerator random) {
    DMatrixRMaj sums = samples.get().total(KarcherMean::weightedSums);
    DMatrixRMaj mean = Matrices.sym(SymmetricStack.matrix(sums, 0, n));
    return Optional.of(
        Matrices.scale(
            Math.exp((sums.get(1) / sums.get(0) - backend.determinant(mean).logAbs()) / n), mean));
  }

  /** Returns the row Σ wᵢ (1, log det Aᵢ, Aᵢ). */
  private static DMatrixRMaj weightedSums(DMatrixRMaj rows, Backend backend) {
    int n = SymmetricStack.order(rows.numCols);
    DMatrixRMaj sums = new DMatrixRMaj(1, 2 + n * n);
    for (int i = 0; i < rows.numRows; i++) {
      DMatrixRMaj a = SymmetricStack.matrix(rows, i, n);
      DMatrixRMaj row =
          CommonOps_DDRM.concatColumnsMulti(
              DMatrixRMaj.wrap(1, 2, new double[] {1, backend.determinant(a).logAbs()}),
              DMatrixRMaj.wrap(1, n * n, a.data));
      CommonOps_DDRM.addEquals(sums, KarcherTerm.weight(rows, i, n), row);
    }
    return sums;
  }

  /**
   * Returns two numbers: the count of rows that have a negative weight or are not symmetric
   * positive definite, and the sum of the weights.
   */
  static DMatrixRMaj validate(DMatrixRMaj rows, Backend backend) {
    int n = SymmetricStack.order(rows.numCols);
    DMatrixRMaj counts = new DMatrixRMaj(2, 1);
    for (int i = 0; i < rows.numRows; i++) {
      DMatrixRMaj a = SymmetricStack.matrix(rows, i, n);
      boolean valid =
          KarcherTerm.weight(rows, i, n) >= 0
              && SymmetricStack.asymmetry(DMatrixRMaj.wrap(1, n * n, a.data)).isEmpty()
              && backend.cholesky(Matrices.sym(a)).isPresent();
      counts.add(0, 0, valid ? 0 : 1);
      counts.add(1, 0, KarcherTerm.weight(rows, i, n));
    }
    return counts;
  }

  @Override
  public void check(Problem problem) {
    Requirements.minimization(problem);
    Requirements.manifold(problem, new Shape(n, n), "spd");
  }
}
