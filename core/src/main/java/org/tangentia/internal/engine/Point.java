package org.tangentia.internal.engine;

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
final class Point implements Iterate {
  /** √ε, the step at which a forward difference balances truncation against rounding. */
  private static final double DIFFERENCE_STEP = 0x1p-26;

  /** A few hundred ε: what summing many terms, at a point that is itself rounded, can lose. */
  private static final double RELATIVE_NOISE = 1e-13;

  final Scene scene;
  final DMatrixRMaj x;

  /** The objective's products that were carried here from the last iterate, if any. */
  final List<DMatrixRMaj> carried;

  final Evaluation evaluation;

  /** The α of the step that led here, or 1 for a plain retraction. */
  double step;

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

  Point(Scene scene, DMatrixRMaj x, List<DMatrixRMaj> carried) {
    this.scene = scene;
    this.x = x;
    this.carried = carried;
    this.evaluation = carried.isEmpty() ? scene.objective.at(x) : scene.objective.at(x, carried);
  }

  @Override
  public TangentSpace space() {
    if (space == null) {
      space = scene.manifold.at(x);
    }
    return space;
  }

  @Override
  public double cost() {
    if (!costKnown) {
      scene.count(Counter.COST_EVALUATIONS);
      cost = scene.sign * evaluation.value();
      costKnown = true;
    }
    return cost;
  }

  @Override
  public DMatrixRMaj euclideanGradient() {
    if (euclideanGradient == null) {
      scene.count(Counter.GRADIENT_EVALUATIONS);
      euclideanGradient = scene.signed("gradient", evaluation.gradient(), x);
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
    scene.poll();
    if (hessian == null) {
      hessian = exactHessian().orElse(this::differenceOfGradients);
    }
    scene.count(Counter.HESSIAN_PRODUCTS);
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
            convert -> u -> convert.apply(u, scene.signed("Hessian product", product.apply(u), u)));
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

  /** Returns the iterate at Rₓ(hu): a probe, which is no trial step. */
  Point moved(DMatrixRMaj u, double h) {
    return scene.at(scene.setup.retraction().curve(space(), u).at(h).point());
  }

  @Override
  public DMatrixRMaj precondition(DMatrixRMaj u) {
    if (preconditioner == null) {
      preconditioner = scene.preconditioner().map(p -> p.at(this)).orElse(UnaryOperator.identity());
    }
    return preconditioner.apply(u);
  }

  @Override
  public Line line(DMatrixRMaj p, boolean scaled) {
    return new SearchLine(this, p, scaled);
  }

  @Override
  public Problem problem() {
    return scene.setup.problem();
  }

  @Override
  public Evaluation evaluation() {
    return evaluation;
  }

  @Override
  public Iterate at(DMatrixRMaj point) {
    scene.poll();
    return scene.at(point);
  }

  @Override
  public Optional<Iterate> retract(DMatrixRMaj p) {
    scene.poll();
    scene.count(Counter.RETRACTIONS);
    try {
      DMatrixRMaj y = scene.setup.retraction().curve(space(), p).at(1).point();
      if (!Matrices.isFinite(y)) {
        return Optional.empty();
      }
      Point end = scene.at(y);
      end.step = 1;
      return Optional.of(end);
    } catch (NumericalException tooLong) {
      return Optional.empty();
    }
  }

  @Override
  public Iterate with(Objective objective) {
    Point same = scene.with(objective).at(x);
    same.space = space();
    return same;
  }

  Optional<DMatrixRMaj> escape() {
    if (!escapeKnown) {
      escape = evaluation.escape();
      escapeKnown = true;
    }
    return escape;
  }

  /** The size under which a difference of two computed costs near x means nothing. */
  double noise() {
    if (costScale < 0) {
      // Entry by entry, since a large gradient and a large entry may be in different parts of x.
      double[] g = euclideanGradient().data;
      double sum = Math.abs(cost());
      for (int i = 0, n = x.getNumElements(); i < n; i++) {
        sum += Math.abs(g[i] * x.data[i]);
      }
      costScale = sum;
    }
    return Math.max(scene.noise, RELATIVE_NOISE * costScale);
  }
}
