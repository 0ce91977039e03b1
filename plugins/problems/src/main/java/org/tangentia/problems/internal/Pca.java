package org.tangentia.problems.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.linalg.Backend;
import org.tangentia.linalg.Matrices;
import org.tangentia.linalg.Shape;
import org.tangentia.spi.Columns;
import org.tangentia.spi.Context;
import org.tangentia.spi.Data;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.FiniteSum;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Preconditioner;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Samples;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/**
 * f(X) = −tr(XᵀCX) for the sample covariance C. A minimizer spans the principal components, which
 * the eigenvectors of XᵀCX then separate.
 */
final class Pca implements Objective {
  private final Shape shape;
  private final Lazy<Covariance> covariance;
  private final Backend backend;
  private final double[] ones;
  private final Optional<FiniteSum> terms;

  Pca(DMatrix data, int components, Context context) {
    this.shape = new Shape(data.getNumCols(), components);
    this.covariance = new Lazy<>(() -> new Covariance(data, context));
    this.backend = context.backend();
    this.ones = new double[components];
    Arrays.fill(ones, 1);
    int count = data.getNumRows();
    this.terms =
        Optional.of(data)
            .filter(DMatrixRMaj.class::isInstance)
            .map(
                rows ->
                    new Deferred(
                        count,
                        new Lazy<>(
                            () ->
                                Samples.of(Forms.dense(rows), backend)
                                    .sum(
                                        new VarianceTerm(
                                            covariance.get().mean(), 1.0 / (count - 1))))));
  }

  @Override
  public Evaluation at(DMatrixRMaj x) {
    return at(x, List.of());
  }

  @Override
  public Evaluation at(DMatrixRMaj x, List<DMatrixRMaj> products) {
    Covariance c = covariance.get();
    Evaluation trace = new TraceEvaluation(c, ones, x, products);
    Lazy<Backend.Eigen> ritz = new Lazy<>(() -> ritz(x, trace.gradient()));
    return new Explained(trace) {
      @Override
      public Map<String, Object> details() {
        DMatrixRMaj variances = Forms.map(ritz.get().values(), value -> Math.max(0, -value));
        return inOrder(
            "variances",
            Forms.list(variances),
            "explainedShare",
            c.total() > 0 ? Math.min(1, -value() / c.total()) : 1);
      }

      @Override
      public Map<String, DMatrixRMaj> answers() {
        DMatrixRMaj components = Forms.signed(backend.multiply(x, ritz.get().vectors()));
        return Map.of("components", components, "scores", c.scores(components), "mean", c.mean());
      }
    };
  }

  @Override
  public Optional<FiniteSum> finiteSum() {
    return terms;
  }

  /** Decomposes −XᵀCX. */
  private Backend.Eigen ritz(DMatrixRMaj x, DMatrixRMaj gradient) {
    return backend.eigen(
        Matrices.scale(0.5, Matrices.sym(backend.multiplyTransposeA(x, gradient))));
  }

  /** One step of subspace iteration from a random point. */
  @Override
  public Optional<DMatrixRMaj> start(Problem problem, RandomGenerator random) {
    return Optional.of(
        backend.qr(covariance.get().apply(problem.manifold().randomPoint(random))).q());
  }

  /** Divides each component by its variance, which makes a unit step one of subspace iteration. */
  @Override
  public Optional<Preconditioner> preconditioner(Problem problem) {
    return Optional.of(
        x -> {
          Backend.Eigen ritz = ritz(x.space().point(), x.euclideanGradient());
          double floor =
              1e-12 * Math.abs(ritz.values().get(0)) + 1e-3 * x.gradientNorm() + Double.MIN_NORMAL;
          DMatrixRMaj inverse =
              backend.multiplyTransposeB(
                  Matrices.scaleColumns(
                      ritz.vectors(),
                      Forms.map(ritz.values(), value -> 0.5 / (Math.abs(value) + floor)).data),
                  ritz.vectors());
          return u -> x.space().project(backend.multiply(u, inverse));
        });
  }

  @Override
  public void check(Problem problem) {
    ObjectiveFactory.requireMinimum(problem);
    ObjectiveFactory.require(problem, shape, "grassmann", "stiefel", "sphere");
  }

  /** Provides {@code pca}. */
  public static final class Factory extends ObjectiveFactory {
    private static final Setting<Data> DATA =
        Setting.data("data", "A table with a row per observation, dense or sparse.");
    private static final Setting<Integer> COMPONENTS =
        Setting.integer("components", 1, "The number of components.");

    public Factory() {
      super(
          "pca",
          "The principal components of a table.",
          Map.of(
              "components",
              "a column per component, by descending variance",
              "scores",
              "the centred rows in the basis of the components",
              "mean",
              "the mean row"),
          DATA,
          COMPONENTS,
          Columns.SETTING);
    }

    private static DMatrix data(Settings settings) {
      DMatrix data =
          settings
              .get(DATA)
              .matrix(
                  settings
                      .find(Columns.SETTING)
                      .map(chosen -> Map.of("columns", chosen))
                      .orElse(Map.of()));
      if (data.getNumRows() < 2) {
        throw settings.invalid(DATA, "has one row, and a variance needs two");
      }
      return data;
    }

    @Override
    public Map<String, Object> suggestions(Settings settings) {
      int n = data(settings).getNumCols();
      return Map.of(
          "manifold.type",
          "grassmann",
          "manifold.rows",
          n,
          "manifold.size",
          n,
          "manifold.columns",
          atMost(settings, COMPONENTS, n, "the number of columns"));
    }

    @Override
    public Objective create(Context context) {
      return new Pca(data(context), context.get(COMPONENTS), context);
    }
  }
}
