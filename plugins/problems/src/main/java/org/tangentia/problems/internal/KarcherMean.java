package org.tangentia.problems.internal;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Columns;
import org.tangentia.spi.Context;
import org.tangentia.spi.Data;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.FiniteSum;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.ObjectiveProvider;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Samples;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;
import org.tangentia.spi.Shape;

/**
 * f(X) = Σ wᵢ dist²(X, Aᵢ) / 2Σwᵢ, in the affine-invariant distance of positive definite matrices.
 */
final class KarcherMean implements Objective {
  private final int n;
  private final long count;
  private final Backend backend;
  private final Optional<Remote> remote;
  private final Lazy<Samples> samples;
  private final Lazy<Objective> sum;

  KarcherMean(Context context) {
    backend = context.backend();
    remote = Remote.of(context, Factory.MATRICES);
    if (remote.isPresent()) {
      Samples rows = remote.get().samples;
      n = SymmetricStack.order(rows.width());
      count = rows.count();
      samples = new Lazy<>(() -> rows);
    } else {
      DMatrixRMaj rows = SymmetricStack.rows(context, Factory.MATRICES);
      n = SymmetricStack.order(rows.numCols);
      count = rows.numRows;
      samples =
          new Lazy<>(
              () ->
                  Samples.of(
                      context
                          .find(Factory.WEIGHTS)
                          .map(weights -> CommonOps_DDRM.concatColumnsMulti(weights, rows))
                          .orElse(rows),
                      backend));
    }
    sum =
        new Lazy<>(
            () ->
                samples
                    .get()
                    .sum(
                        KarcherTerm.times(
                            1
                                / (samples.get().width() == n * n
                                    ? count
                                    : samples
                                        .get()
                                        .total((rows, own) -> CommonOps_DDRM.sumCols(rows, null))
                                        .get(0)))));
  }

  @Override
  public Evaluation at(DMatrixRMaj x) {
    return new Explained(sum.get().at(x)) {
      @Override
      public Map<String, Object> details() {
        return Remote.counted(remote, Map.of("rootMeanSquareDistance", Math.sqrt(2 * value())));
      }
    };
  }

  @Override
  public Optional<FiniteSum> finiteSum() {
    return Optional.of(new Deferred(count, sum));
  }

  /**
   * The arithmetic mean, scaled to the determinant of the answer: the geometric mean of the data's.
   */
  @Override
  public Optional<DMatrixRMaj> start(Problem problem, RandomGenerator random) {
    DMatrixRMaj sums = samples.get().total(KarcherMean::sums);
    DMatrixRMaj mean = Matrices.sym(Forms.square(sums, 0, n));
    return Optional.of(
        Matrices.scale(
            Math.exp((sums.get(1) / sums.get(0) - backend.determinant(mean).logAbs()) / n), mean));
  }

  /** Returns the row Σ wᵢ (1, log det Aᵢ, Aᵢ). */
  private static DMatrixRMaj sums(DMatrixRMaj rows, Backend backend) {
    int n = SymmetricStack.order(rows.numCols);
    DMatrixRMaj sums = new DMatrixRMaj(1, 2 + n * n);
    for (int i = 0; i < rows.numRows; i++) {
      DMatrixRMaj a = Forms.square(rows, i, n);
      DMatrixRMaj row =
          CommonOps_DDRM.concatColumnsMulti(
              DMatrixRMaj.wrap(1, 2, new double[] {1, backend.determinant(a).logAbs()}),
              DMatrixRMaj.wrap(1, n * n, a.data));
      CommonOps_DDRM.addEquals(sums, KarcherTerm.weight(rows, i, n), row);
    }
    return sums;
  }

  /**
   * Returns the number of rows that are no weighted positive definite matrix, and the sum of the
   * weights.
   */
  private static DMatrixRMaj faults(DMatrixRMaj rows, Backend backend) {
    int n = SymmetricStack.order(rows.numCols);
    DMatrixRMaj counts = new DMatrixRMaj(2, 1);
    for (int i = 0; i < rows.numRows; i++) {
      DMatrixRMaj a = Forms.square(rows, i, n);
      boolean good =
          KarcherTerm.weight(rows, i, n) >= 0
              && SymmetricStack.asymmetry(DMatrixRMaj.wrap(1, n * n, a.data)).isEmpty()
              && backend.cholesky(Matrices.sym(a)).isPresent();
      counts.add(0, 0, good ? 0 : 1);
      counts.add(1, 0, KarcherTerm.weight(rows, i, n));
    }
    return counts;
  }

  @Override
  public void check(Problem problem) {
    Wiring.requireMinimum(problem);
    Wiring.require(problem, new Shape(n, n), "spd");
  }

  /** Provides {@code karcher-mean}. */
  public static final class Factory extends ObjectiveProvider {
    private static final Setting<Data> MATRICES =
        Setting.data(
            "matrices",
            "positive definite matrices: a k x n x n array, a list of files, or a row of n * n entries each");
    private static final Setting<DMatrixRMaj> WEIGHTS =
        Setting.vector("weights", "one for each matrix. Left out, they are equal")
            .where(
                "at least 0, and not all 0",
                w -> CommonOps_DDRM.elementMin(w) >= 0 && CommonOps_DDRM.elementMax(w) > 0)
            .optional();

    public Factory() {
      super(
          "karcher-mean",
          "The geometric mean of positive definite matrices",
          Map.of(),
          MATRICES,
          WEIGHTS,
          Columns.SETTING,
          Remote.ENGINE);
    }

    private static int checkedOrder(Samples rows, Settings settings) {
      int n = SymmetricStack.order(rows.width());
      if (settings.find(WEIGHTS).isPresent()) {
        throw settings.invalid(
            WEIGHTS, "cannot go with an engine: put the weights in the first column of the data");
      }
      if (rows.width() > n * n + 1) {
        throw settings.invalid(
            MATRICES,
            "has rows of " + rows.width() + " numbers, and not n * n, or a weight and n * n");
      }
      DMatrixRMaj counts = rows.total(KarcherMean::faults);
      if (counts.get(0) > 0 || counts.get(1) == 0) {
        throw settings.invalid(
            MATRICES,
            counts.get(0) > 0
                ? "has rows that are not symmetric positive definite, or have a negative weight: "
                    + (long) counts.get(0)
                    + " of "
                    + rows.count()
                : "has no positive weight");
      }
      return n;
    }

    private static int checkedOrder(Settings settings) {
      DMatrixRMaj rows = SymmetricStack.rows(settings, MATRICES);
      int n = SymmetricStack.order(rows.numCols);
      for (int i = 0; i < rows.numRows; i++) {
        if (new EjmlBackend().cholesky(Matrices.sym(Forms.square(rows, i, n))).isEmpty()) {
          throw settings.invalid(
              MATRICES, "has a matrix that is not positive definite: number " + (i + 1));
        }
      }
      int weights = settings.find(WEIGHTS).map(DMatrixRMaj::getNumElements).orElse(rows.numRows);
      if (weights != rows.numRows) {
        throw settings.invalid(
            WEIGHTS, "has " + weights + " entries for " + rows.numRows + " matrices");
      }
      return n;
    }

    @Override
    public Map<String, Object> suggestions(Settings settings) {
      Optional<Remote> remote = Remote.of(settings, MATRICES);
      Map<String, Object> values =
          new TreeMap<>(Map.of("manifold.type", "spd", "manifold.metric", "affine-invariant"));
      values.put(
          "manifold.size",
          remote
              .map(rows -> checkedOrder(rows.samples, settings))
              .orElseGet(() -> checkedOrder(settings)));
      // Locally a Hessian product reuses the eigendecompositions, which are most of the work. On an
      // engine it is a whole pass.
      values.putAll(
          remote.isEmpty()
              ? Map.of("direction.type", "newton", "direction.forcing", 1e-3)
              : Map.of());
      return values;
    }

    @Override
    public Objective create(Context context) {
      return new KarcherMean(context);
    }
  }
}
