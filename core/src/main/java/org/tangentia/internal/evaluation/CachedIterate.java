package org.tangentia.internal.evaluation;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Line;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Problem;
import org.tangentia.spi.TangentSpace;

/** An {@link Iterate} that computes lazily and counts its work. */
public final class CachedIterate implements Iterate {
  /** √ε, the step at which a forward difference balances truncation against rounding. */
  private static final double DIFFERENCE_STEP = 0x1p-26;

  /** A few hundred ε: what summing many terms, at a point that is itself rounded, can lose. */
  private static final double RELATIVE_NOISE = 1e-13;

  private final Evaluator evaluator;
  private final DMatrixRMaj x;
  private final List<DMatrixRMaj> carried;
  private final Evaluation evaluation;
  private double stepLength;
  private boolean escapeKnown;
  private Optional<DMatrixRMaj> escape = Optional.empty();
  private @Nullable TangentSpace space;
  private boolean costKnown;
  private double cost;
  private @Nullable DMatrixRMaj euclideanGradient;
  private @Nullable DMatrixRMaj gradient;
  private double gradientNorm = -1;
  private double costScale = -1;
  private @Nullable UnaryOperator<DMatrixRMaj> hessian;
  private @Nullable UnaryOperator<DMatrixRMaj> preconditioner;

  CachedIterate(Evaluator evaluator, DMatrixRMaj x, List<DMatrixRMaj> carried) {
    this.evaluator = evaluator;
    this.x = x;
    this.carried = carried;
    this.evaluation =
        carried.isEmpty() ? evaluator.objective().at(x) : evaluator.objective().at(x, carried);
  }

  public Evaluator evaluator() {
    return evaluator;
  }

  public DMatrixRMaj point() {
    return x;
  }

  /**
   * The objective's products with its data that were carried here from the last iterate, if any.
   */
  public List<DMatrixRMaj> carriedProducts() {
    return carried;
  }

  /** The α of the step that led here: 1 for a plain retraction, and 0 for a jump. */
  public double stepLength() {
    return stepLength;
  }

  void setStepLength(double alpha) {
    stepLength = alpha;
  }

  @Override
  public TangentSpace space() {
    if (space == null) {
      space = evaluator.manifold().at(x);
    }
    return space;
  }

  @Override
  public double cost() {
    if (!costKnown) {
      evaluator.count(Counter.COST_EVALUATIONS);
      cost = evaluator.sign() * evaluation.value();
      costKnown = true;
    }
    return cost;
  }

  @Override
  public DMatrixRMaj euclideanGradient() {
    if (euclideanGradient == null) {
      evaluator.count(Counter.GRADIENT_EVALUATIONS);
      euclideanGradient = evaluator.signed("gradient", evaluation.gradient(), x);
    }
    return euclideanGradient;
  }

  @Override
  public DMatrixRMaj gradient() {
    if (gradient == null) {
      gradient = space().gradient(euclideanGradient());
    }
    return gradient;
  }

  @Override
  public double gradientNorm() {
    if (gradientNorm < 0) {
      gradientNorm = space().norm(gradient());
    }
    return gradientNorm;
  }

  @Override
  public DMatrixRMaj hessian(DMatrixRMaj u) {
    evaluator.checkInterruption();
    if (hessian == null) {
      hessian = exactHessian().orElse(this::differenceOfGradients);
    }
    evaluator.count(Counter.HESSIAN_PRODUCTS);
    return hessian.apply(u);
  }

  private Optional<UnaryOperator<DMatrixRMaj>> exactHessian() {
    Optional<UnaryOperator<DMatrixRMaj>> euclidean = evaluation.hessian();
    if (euclidean.isEmpty()) {
      return Optional.empty();
    }
    UnaryOperator<DMatrixRMaj> product = euclidean.get();
    return space()
        .hessian(euclideanGradient())
        .map(
            convert ->
                u -> convert.apply(u, evaluator.signed("Hessian product", product.apply(u), u)));
  }

  private DMatrixRMaj differenceOfGradients(DMatrixRMaj u) {
    double length = space().norm(u);
    if (length == 0) {
      return u.createLike();
    }
    double scale = space().scale();
    double h = DIFFERENCE_STEP * (scale > 0 ? scale : 1) / length;
    // Both gradients are projected together, so that the rounding in the first one's normal part
    // is not magnified by 1/h.
    DMatrixRMaj there = moved(u, h).gradient();
    return space().project(Matrices.combine(1 / h, there, -1 / h, gradient()));
  }

  /** Returns the iterate at Rₓ(hu), which is not counted as a trial step. */
  public CachedIterate moved(DMatrixRMaj u, double h) {
    return evaluator.at(evaluator.components().retraction().curve(space(), u).at(h).point());
  }

  @Override
  public DMatrixRMaj precondition(DMatrixRMaj u) {
    if (preconditioner == null) {
      preconditioner =
          evaluator.preconditioner().map(p -> p.at(this)).orElse(UnaryOperator.identity());
    }
    return preconditioner.apply(u);
  }

  @Override
  public Line line(DMatrixRMaj p, boolean scaled) {
    return new SearchLine(this, p, scaled);
  }

  @Override
  public Problem problem() {
    return evaluator.components().problem();
  }

  @Override
  public Evaluation evaluation() {
    return evaluation;
  }

  @Override
  public Iterate at(DMatrixRMaj point) {
    evaluator.checkInterruption();
    return evaluator.at(point);
  }

  @Override
  public Optional<Iterate> retract(DMatrixRMaj p) {
    evaluator.checkInterruption();
    evaluator.count(Counter.RETRACTIONS);
    try {
      DMatrixRMaj y = evaluator.components().retraction().curve(space(), p).at(1).point();
      if (!Matrices.isFinite(y)) {
        return Optional.empty();
      }
      CachedIterate end = evaluator.at(y);
      end.stepLength = 1;
      return Optional.of(end);
    } catch (NumericalException tooLong) {
      return Optional.empty();
    }
  }

  @Override
  public Iterate with(Objective objective) {
    CachedIterate same = evaluator.forAuxiliary(objective).at(x);
    same.space = space();
    return same;
  }

  /** Returns {@link Evaluation#escape}, which is asked once. */
  public Optional<DMatrixRMaj> escape() {
    if (!escapeKnown) {
      escape = evaluation.escape();
      escapeKnown = true;
    }
    return escape;
  }

  /** The size under which a difference of two computed costs near x means nothing. */
  public double costNoise() {
    if (costScale < 0) {
      // Entry by entry, since a large gradient and a large entry may be in different parts of x.
      double[] g = euclideanGradient().data;
      double sum = Math.abs(cost());
      for (int i = 0, n = x.getNumElements(); i < n; i++) {
        sum += Math.abs(g[i] * x.data[i]);
      }
      costScale = sum;
    }
    return Math.max(evaluator.costNoise(), RELATIVE_NOISE * costScale);
  }
}
