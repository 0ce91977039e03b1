package org.tangentia.problems.internal.statistics;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.problems.internal.Details;
import org.tangentia.problems.internal.ForwardingEvaluation;
import org.tangentia.problems.internal.Lazy;
import org.tangentia.problems.internal.Requirements;
import org.tangentia.problems.internal.eigen.TraceEvaluation;
import org.tangentia.problems.internal.matrix.Bases;
import org.tangentia.problems.internal.matrix.DenseMatrices;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.FiniteSum;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Preconditioner;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Samples;
import org.tangentia.spi.Shape;

/**
 * f(X) = −tr(XᵀCX) for the sample covariance C. A minimizer spans the principal components, which
 * the eigenvectors of XᵀCX then separate.
 */
final class Pca implements Objective {
  /** Up to so many columns, forming C costs as much as a few dozen products with the rows. */
  private static final int MAX_FORMED_COLUMNS = 500;

  /**
   * A component whose variance is below this share of the largest is lost in the rounding of the
   * gradient.
   */
  private static final double MIN_RELATIVE_VARIANCE = 1e-11;

  /**
   * The preconditioner adds this share of the largest variance to each, to divide by no rounding
   * error.
   */
  private static final double VARIANCE_FLOOR = 1e-12;

  /**
   * It also adds this share of the gradient's norm, since small variances are uncertain far from a
   * minimum.
   */
  private static final double GRADIENT_FLOOR = 1e-3;

  private final Consumer<String> notes;
  private final Shape shape;
  private final Optional<EngineData> engineData;
  private final Lazy<Covariance> covariance;
  private final Lazy<Optional<DMatrixRMaj>> formed;
  private final Backend backend;
  private final double[] ones;
  private final Optional<FiniteSum> terms;

  Pca(Context context) {
    engineData = EngineData.of(context, PcaProvider.DATA);
    backend = context.backend();
    notes = context::note;
    Optional<DMatrix> local =
        engineData.isPresent() ? Optional.empty() : Optional.of(PcaProvider.data(context));
    long count =
        engineData
            .map(rows -> rows.samples.count())
            .orElseGet(() -> (long) local.orElseThrow().getNumRows());
    shape = new Shape(PcaProvider.width(context), context.get(PcaProvider.COMPONENTS));
    if (count < 2) {
      throw context.invalid(PcaProvider.DATA, "has one row, and a variance needs two");
    }
    ones = new double[shape.columns()];
    Arrays.fill(ones, 1);
    covariance =
        new Lazy<>(
            () ->
                engineData
                    .<Covariance>map(rows -> EngineCovariance.of(rows.samples))
                    .orElseGet(() -> new LocalCovariance(local.orElseThrow(), context)));
    boolean sparse = local.filter(DMatrixSparseCSC.class::isInstance).isPresent();
    boolean formsCovariance =
        context
            .find(PcaProvider.FORM)
            .orElse(!sparse && shape.rows() <= Math.min(count, MAX_FORMED_COLUMNS));
    formed =
        new Lazy<>(
            () -> formsCovariance ? Optional.of(covariance.get().matrix()) : Optional.empty());
    Supplier<Samples> samples =
        () ->
            engineData
                .map(rows -> rows.samples)
                .orElseGet(() -> Samples.of(DenseMatrices.dense(local.orElseThrow()), backend));
    terms =
        sparse
            ? Optional.empty()
            : Optional.of(
                new LazyFiniteSum(
                    count,
                    new Lazy<>(
                        () ->
                            samples
                                .get()
                                .sum(
                                    new VarianceTerm(
                                        covariance.get().mean(), 1.0 / (count - 1))))));
  }

  /** Returns −CX. */
  private DMatrixRMaj negatedProduct(DMatrixRMaj x) {
    return Matrices.scale(
        -1,
        formed.get().map(c -> backend.multiply(c, x)).orElseGet(() -> covariance.get().times(x)));
  }

  @Override
  public Evaluation at(DMatrixRMaj x) {
    return at(x, List.of());
  }

  @Override
  public Evaluation at(DMatrixRMaj x, List<DMatrixRMaj> products) {
    Evaluation trace = new TraceEvaluation(this::negatedProduct, ones, x, products);
    Lazy<Backend.Eigen> ritz = new Lazy<>(() -> ritz(x, trace.gradient()));
    return new ForwardingEvaluation(trace) {
      @Override
      public double smallestTerm() {
        return CommonOps_DDRM.elementMinAbs(ritz.get().values());
      }

      @Override
      public Map<String, Object> details() {
        DMatrixRMaj variances =
            DenseMatrices.map(ritz.get().values(), value -> Math.max(0, -value));
        if (variances.get(variances.numRows - 1) < MIN_RELATIVE_VARIANCE * variances.get(0)) {
          notes.accept(
              "pca: variances below "
                  + MIN_RELATIVE_VARIANCE
                  + " of the largest are lost in rounding, and so are their components; if they matter, scale the columns");
        }
        double total =
            formed.get().map(CommonOps_DDRM::trace).orElseGet(() -> covariance.get().trace());
        return EngineData.withPasses(
            engineData,
            Details.inOrder(
                "variances",
                Details.list(variances),
                "explainedShare",
                total > 0 ? Math.min(1, -value() / total) : 1));
      }

      @Override
      public Map<String, DMatrixRMaj> answers() {
        DMatrixRMaj components = Bases.normalizeSigns(backend.multiply(x, ritz.get().vectors()));
        Map<String, DMatrixRMaj> answers =
            new TreeMap<>(Map.of("components", components, "mean", covariance.get().mean()));
        covariance.get().scores(components).ifPresent(scores -> answers.put("scores", scores));
        return answers;
      }
    };
  }

  @Override
  public Optional<FiniteSum> finiteSum() {
    return terms;
  }

  /** Returns the eigendecomposition of −XᵀCX (Rayleigh–Ritz), given the gradient −2CX. */
  private Backend.Eigen ritz(DMatrixRMaj x, DMatrixRMaj gradient) {
    return backend.eigen(
        Matrices.scale(0.5, Matrices.sym(backend.multiplyTransposeA(x, gradient))));
  }

  /** Starts with one step of subspace iteration from a random point. */
  @Override
  public Optional<DMatrixRMaj> start(Problem problem, RandomGenerator random) {
    return Optional.of(backend.qr(negatedProduct(problem.manifold().randomPoint(random))).q());
  }

  /**
   * Divides each component by twice its variance, so that a step of length 1 is a step of subspace
   * iteration.
   */
  @Override
  public Optional<Preconditioner> preconditioner(Problem problem) {
    return Optional.of(
        x -> {
          Backend.Eigen ritz = ritz(x.space().point(), x.euclideanGradient());
          double floor =
              VARIANCE_FLOOR * Math.abs(ritz.values().get(0))
                  + GRADIENT_FLOOR * x.gradientNorm()
                  + Double.MIN_NORMAL;
          DMatrixRMaj inverse =
              backend.multiplyTransposeB(
                  Matrices.scaleColumns(
                      ritz.vectors(),
                      DenseMatrices.map(ritz.values(), value -> 0.5 / (Math.abs(value) + floor))
                          .data),
                  ritz.vectors());
          return u -> x.space().project(backend.multiply(u, inverse));
        });
  }

  @Override
  public void check(Problem problem) {
    Requirements.minimization(problem);
    Requirements.manifold(problem, shape, "grassmann", "stiefel", "sphere");
  }
}
