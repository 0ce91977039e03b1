package org.tangentia.problems.internal;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Data;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.FiniteSum;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.ObjectiveProvider;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;
import org.tangentia.spi.Shape;

/** Fits a matrix LRᵀ of low rank to known entries. */
final class MatrixCompletion implements Objective {
  private static final int POWER_STEPS = 6;

  private final Context context;
  private final Backend backend;
  private final Ratings ratings;
  private final int rank;
  private final int rows;
  private final double lambda;
  private final Optional<Observations> test;
  private final Optional<DMatrixRMaj> wanted;

  MatrixCompletion(Context context) {
    this.context = context;
    backend = context.backend();
    ratings = new Ratings(context);
    rank = context.get(Factory.RANK);
    rows = ratings.rows.count();
    lambda = context.get(Factory.REGULARIZATION) * ratings.density();
    test =
        context
            .find(Factory.TEST)
            .map(given -> ratings.index(Ratings.table(context, Factory.TEST, 3)))
            .or(() -> Optional.of(ratings.heldOut).filter(set -> set.count() > 0));
    wanted = context.find(Factory.PREDICT).map(given -> Ratings.table(context, Factory.PREDICT, 2));
  }

  @Override
  public Evaluation at(DMatrixRMaj x) {
    return new CompletionEvaluation(ratings.training, 1, lambda, rows, x, backend) {
      @Override
      public Map<String, Object> details() {
        Map<String, Object> details =
            Explained.inOrder(
                "rows",
                rows,
                "columns",
                ratings.columns.count(),
                "offset",
                ratings.offset,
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
            wanted
                .map(
                    pairs ->
                        CommonOps_DDRM.concatColumnsMulti(
                            CommonOps_DDRM.extract(pairs, 0, pairs.numRows, 0, 2),
                            Forms.map(
                                ratings.index(pairs).sample(x, x),
                                value -> value + ratings.offset)))
                .orElse(null);
        Map<String, DMatrixRMaj> answers =
            new TreeMap<>(predictions == null ? Map.of() : Map.of("predictions", predictions));
        answers.put("left", ratings.rows.beside(Forms.rows(x, 0, rows)));
        answers.put("right", ratings.columns.beside(Forms.rows(x, rows, x.numRows - rows)));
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
            return ratings.training.count();
          }

          @Override
          public IntFunction<Objective> split(int batches, long seed) {
            IntFunction<int[]> indices = FiniteSum.indices(ratings.training.count(), batches, seed);
            return k -> {
              Observations batch = ratings.training.choose(indices.apply(k));
              return x -> new CompletionEvaluation(batch, batches, lambda, rows, x, backend);
            };
          }
        });
  }

  private static double rootMeanSquare(DMatrixRMaj errors) {
    return Matrices.norm(errors) / Math.sqrt(errors.numRows);
  }

  /** The leading singular vectors of the known entries, scaled up by the share that is known. */
  @Override
  public Optional<DMatrixRMaj> start(Problem problem, RandomGenerator random) {
    Observations known = ratings.training;
    int columns = ratings.columns.count();
    DMatrixRMaj left = Matrices.gaussian(new Shape(rows, rank), random);
    DMatrixRMaj right = Matrices.gaussian(new Shape(columns, rank), random);
    for (int step = 0; step < POWER_STEPS; step++) {
      left =
          backend
              .qr(
                  Forms.rows(
                      known.spread(known.values, CommonOps_DDRM.concatRowsMulti(left, right)),
                      0,
                      rows))
              .q();
      right =
          Forms.rows(
              known.spread(known.values, CommonOps_DDRM.concatRowsMulti(left, right)),
              rows,
              columns);
    }
    Backend.Svd svd = backend.svd(right);
    double largest = svd.values().get(0);
    double[] roots =
        Forms.map(
                svd.values(),
                value -> Math.sqrt(Math.max(value, 1e-3 * largest) / ratings.density()))
            .data;
    return largest == 0
        ? Optional.empty()
        : Optional.of(
            Matrices.scaleColumns(
                CommonOps_DDRM.concatRowsMulti(backend.multiply(left, svd.v()), svd.u()), roots));
  }

  @Override
  public void check(Problem problem) {
    Wiring.requireMinimum(problem);
    Wiring.require(problem, new Shape(rows + ratings.columns.count(), rank), "fixed-rank");
    long thin = lambda > 0 ? 0 : ratings.thin(rank);
    if (thin > 0) {
      context.note(
          "matrix-completion: "
              + thin
              + " of the rows and columns have fewer entries than the rank, so their fit is arbitrary; set regularization");
    }
  }

  /** Provides {@code matrix-completion}. */
  public static final class Factory extends ObjectiveProvider {
    static final Setting<Data> ENTRIES =
        Setting.data(
            "entries",
            "rows of (row id, column id, value) with whole-number ids, or a sparse matrix");
    static final Setting<Integer> RANK = Setting.integerAtLeast("rank", 1, "the rank of the fit");
    static final Setting<Double> REGULARIZATION =
        Setting.number(
                "regularization", "the weight of the fit's mean square, beside that of its errors")
            .where("at least 0", x -> x >= 0)
            .orElse(0.0);
    static final Setting<Boolean> CENTER =
        Setting.flag("center", "fit the entries less their mean").orElse(false);
    static final Setting<Double> HELD_OUT =
        Setting.number(
                "held-out",
                "the share of the entries that is kept out of the fit, to measure its error")
            .where("at least 0 and less than 1", x -> x >= 0 && x < 1)
            .orElse(0.0);
    static final Setting<Data> TEST =
        Setting.data("test", "further entries on which to measure the error").optional();
    static final Setting<Data> PREDICT =
        Setting.data("predict", "rows of (row id, column id) for output.predictions").optional();

    public Factory() {
      super(
          "matrix-completion",
          "The matrix LR' of a given rank that best fits known entries",
          Map.of(
              "left",
              "a row per row id: the id and its row of L",
              "right",
              "a row per column id: the id and its row of R",
              "predictions",
              "the pairs of predict, each with its value"),
          ENTRIES,
          RANK,
          REGULARIZATION,
          CENTER,
          HELD_OUT,
          TEST,
          PREDICT);
    }

    @Override
    public Map<String, Object> suggestions(Settings settings) {
      if (settings.find(TEST).isPresent() && settings.get(HELD_OUT) > 0) {
        throw settings.invalid(HELD_OUT, "cannot go with test: give one of the two");
      }
      DMatrixRMaj table = Ratings.table(settings, ENTRIES, 3);
      int rows = Ratings.ids(settings, table, 0).count();
      int columns = Ratings.ids(settings, table, 1).count();
      // The line model makes searches exact, and this metric makes each vector of L-BFGS dear.
      return Map.of(
          "direction.type",
          "conjugate-gradient",
          "manifold.type",
          "fixed-rank",
          "manifold.rows",
          rows,
          "manifold.columns",
          columns,
          "manifold.rank",
          Wiring.atMost(
              settings, RANK, Math.min(rows, columns), "the number of row ids or of column ids"));
    }

    @Override
    public boolean gives(String answer, Settings settings) {
      return !answer.equals("predictions") || settings.find(PREDICT).isPresent();
    }

    @Override
    public Objective create(Context context) {
      return new MatrixCompletion(context);
    }
  }
}
