package org.tangentia.problems.internal;

import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.linalg.Backend;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.linalg.Matrices;
import org.tangentia.linalg.Shape;
import org.tangentia.spi.Context;
import org.tangentia.spi.Data;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.FiniteSum;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Samples;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/**
 * f(X) = Σ wᵢ dist²(X, Aᵢ) / 2Σwᵢ, in the affine-invariant distance of positive definite matrices.
 */
final class KarcherMean implements Objective {
  private final int n;
  private final long count;
  private final Backend backend;

  /** Rows (wᵢ, Aᵢ) whose weights add up to 1. */
  private final Lazy<Samples> samples;

  KarcherMean(int n, long count, Supplier<Samples> samples, Backend backend) {
    this.n = n;
    this.count = count;
    this.samples = new Lazy<>(samples);
    this.backend = backend;
  }

  @Override
  public Evaluation at(DMatrixRMaj x) {
    return new Explained(samples.get().sum(KarcherTerm::new).at(x)) {
      @Override
      public Map<String, Object> details() {
        return Map.of("rootMeanSquareDistance", Math.sqrt(2 * value()));
      }
    };
  }

  @Override
  public Optional<FiniteSum> finiteSum() {
    return Optional.of(new Deferred(count, new Lazy<>(() -> samples.get().sum(KarcherTerm::new))));
  }

  /**
   * The arithmetic mean, scaled to the determinant of the answer: the geometric mean of the data's.
   */
  @Override
  public Optional<DMatrixRMaj> start(Problem problem, RandomGenerator random) {
    DMatrixRMaj sums = samples.get().total(KarcherMean::sums);
    DMatrixRMaj mean = Matrices.sym(Forms.square(sums, 0, n));
    return Optional.of(
        Matrices.scale(Math.exp((sums.get(0) - backend.determinant(mean).logAbs()) / n), mean));
  }

  /** Returns Σ wᵢ (log det Aᵢ, Aᵢ). */
  private static DMatrixRMaj sums(DMatrixRMaj rows, Backend backend) {
    DMatrixRMaj sums =
        backend.multiplyTransposeA(CommonOps_DDRM.extractColumn(rows, 0, null), rows);
    int n = SymmetricStack.order(rows.numCols - 1);
    sums.set(
        0,
        IntStream.range(0, rows.numRows)
            .mapToDouble(
                i -> rows.get(i, 0) * backend.determinant(Forms.square(rows, i, n)).logAbs())
            .sum());
    return sums;
  }

  @Override
  public void check(Problem problem) {
    ObjectiveFactory.requireMinimum(problem);
    ObjectiveFactory.require(problem, new Shape(n, n), "spd");
  }

  /** Provides {@code karcher-mean}. */
  public static final class Factory extends ObjectiveFactory {
    private static final Setting<Data> MATRICES =
        Setting.data(
            "matrices",
            "Positive definite matrices: a k x n x n array, a list of files, or a row of n * n entries each.");
    private static final Setting<DMatrixRMaj> WEIGHTS =
        Setting.vector("weights", "One for each matrix. Left out, they are equal.")
            .where(
                "at least 0, and not all 0",
                w -> CommonOps_DDRM.elementMin(w) >= 0 && CommonOps_DDRM.elementMax(w) > 0)
            .optional();

    public Factory() {
      super(
          "karcher-mean",
          "The geometric mean of positive definite matrices.",
          Map.of(),
          MATRICES,
          WEIGHTS);
    }

    @Override
    public Map<String, Object> suggestions(Settings settings) {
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
      // A Hessian product reuses the eigendecompositions, which are most of the work.
      return Map.of(
          "manifold.type",
          "spd",
          "manifold.size",
          n,
          "manifold.metric",
          "affine-invariant",
          "direction.type",
          "newton",
          "direction.forcing",
          1e-3);
    }

    @Override
    public Objective create(Context context) {
      DMatrixRMaj rows = SymmetricStack.rows(context, MATRICES);
      DMatrixRMaj weights =
          context
              .find(WEIGHTS)
              .orElseGet(() -> Forms.map(new DMatrixRMaj(rows.numRows, 1), zero -> 1));
      DMatrixRMaj shares = Matrices.scale(1 / CommonOps_DDRM.elementSum(weights), weights);
      return new KarcherMean(
          SymmetricStack.order(rows.numCols),
          rows.numRows,
          () -> Samples.of(CommonOps_DDRM.concatColumnsMulti(shares, rows), context.backend()),
          context.backend());
    }
  }
}
