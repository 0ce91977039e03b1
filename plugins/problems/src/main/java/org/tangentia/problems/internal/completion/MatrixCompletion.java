package org.tangentia.problems.internal.completion;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.problems.internal.Details;
import org.tangentia.problems.internal.Requirements;
import org.tangentia.problems.internal.matrix.DenseMatrices;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.FiniteSum;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Shape;

/** Fits a matrix LRᵀ of low rank to known entries. */
final class MatrixCompletion implements Objective {
  /** The steps of subspace iteration for the start, which needs only rough singular vectors. */
  private static final int POWER_STEPS = 6;

  /**
   * Smaller singular values of the start are raised to this share of the largest, because the
   * manifold needs factors of full rank.
   */
  private static final double MIN_RELATIVE_SINGULAR_VALUE = 1e-3;

  private final Context context;
  private final Backend backend;
  private final CompletionData data;
  private final int rank;
  private final int rows;
  private final double lambda;
  private final Optional<Observations> test;
  private final Optional<DMatrixRMaj> toPredict;

  MatrixCompletion(Context context) {
    this.context = context;
    backend = context.backend();
    data = new CompletionData(context);
    rank = context.get(MatrixCompletionProvider.RANK);
    rows = data.rows.count();
    lambda = context.get(MatrixCompletionProvider.REGULARIZATION) * data.density();
    test =
        context
            .find(MatrixCompletionProvider.TEST)
            .map(
                given ->
                    data.index(CompletionData.table(context, MatrixCompletionProvider.TEST, 3)))
            .or(() -> Optional.of(data.heldOut).filter(set -> set.count() > 0));
    toPredict =
        context
            .find(MatrixCompletionProvider.PREDICT)
            .map(given -> CompletionData.table(context, MatrixCompletionProvider.PREDICT, 2));
  }

  @Override
  public Evaluation at(DMatrixRMaj x) {
    return new CompletionEvaluation(data.training, 1, lambda, rows, x, backend) {
      @Override
      public Map<String, Object> details() {
        Map<String, Object> details =
            Details.inOrder(
                "rows",
                rows,
                "columns",
                data.columns.count(),
                "offset",
                data.offset,
                "trainingError",
                rootMeanSquare(residual.get()));
        test.ifPresent(
            set ->
                details.put(
                    "heldOutError",
                    rootMeanSquare(Matrices.add(set.sample(x, x), -1, set.values))));
        return details;
      }

      @Override
      public Map<String, DMatrixRMaj> answers() {
        DMatrixRMaj predictions =
            toPredict
                .map(
                    pairs ->
                        CommonOps_DDRM.concatColumnsMulti(
                            CommonOps_DDRM.extract(pairs, 0, pairs.numRows, 0, 2),
                            DenseMatrices.map(
                                data.index(pairs).sample(x, x), value -> value + data.offset)))
                .orElse(null);
        Map<String, DMatrixRMaj> answers =
            new TreeMap<>(predictions == null ? Map.of() : Map.of("predictions", predictions));
        answers.put("left", data.rows.label(DenseMatrices.rows(x, 0, rows)));
        answers.put("right", data.columns.label(DenseMatrices.rows(x, rows, x.numRows - rows)));
        return answers;
      }
    };
  }

  @Override
  public Optional<FiniteSum> finiteSum() {
    return Optional.of(
        new FiniteSum() {
          @Override
          public long count() {
            return data.training.count();
          }

          @Override
          public IntFunction<Objective> split(int batches, long seed) {
            IntFunction<int[]> indices = FiniteSum.indices(data.training.count(), batches, seed);
            return k -> {
              Observations batch = data.training.subset(indices.apply(k));
              return x -> new CompletionEvaluation(batch, batches, lambda, rows, x, backend);
            };
          }
        });
  }

  private static double rootMeanSquare(DMatrixRMaj errors) {
    return Matrices.norm(errors) / Math.sqrt(errors.numRows);
  }

  /**
   * The spectral initialization: a truncated SVD of the known entries, with zeros elsewhere,
   * divided by the share of the entries that is known.
   */
  @Override
  public Optional<DMatrixRMaj> start(Problem problem, RandomGenerator random) {
    Observations known = data.training;
    int columns = data.columns.count();
    DMatrixRMaj left = Matrices.gaussian(new Shape(rows, rank), random);
    DMatrixRMaj right = Matrices.gaussian(new Shape(columns, rank), random);
    for (int step = 0; step < POWER_STEPS; step++) {
      left =
          backend
              .qr(
                  DenseMatrices.rows(
                      known.adjoint(known.values, CommonOps_DDRM.concatRowsMulti(left, right)),
                      0,
                      rows))
              .q();
      right =
          DenseMatrices.rows(
              known.adjoint(known.values, CommonOps_DDRM.concatRowsMulti(left, right)),
              rows,
              columns);
    }
    Backend.Svd svd = backend.svd(right);
    double largest = svd.values().get(0);
    double[] roots =
        DenseMatrices.map(
                svd.values(),
                value ->
                    Math.sqrt(
                        Math.max(value, MIN_RELATIVE_SINGULAR_VALUE * largest) / data.density()))
            .data;
    return largest == 0
        ? Optional.empty()
        : Optional.of(
            Matrices.scaleColumns(
                CommonOps_DDRM.concatRowsMulti(backend.multiply(left, svd.v()), svd.u()), roots));
  }

  @Override
  public void check(Problem problem) {
    Requirements.minimization(problem);
    Requirements.manifold(problem, new Shape(rows + data.columns.count(), rank), "fixed-rank");
    long underdetermined = lambda > 0 ? 0 : data.underdetermined(rank);
    if (underdetermined > 0) {
      context.note(
          "matrix-completion: "
              + underdetermined
              + " of the rows and columns have fewer entries than the rank, so their fit is arbitrary; set regularization");
    }
  }
}
