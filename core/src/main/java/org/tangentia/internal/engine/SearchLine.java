package org.tangentia.internal.engine;

import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Line;
import org.tangentia.spi.LineModel;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Trial;

/** A {@link Line} that uses the objective's line model where there is one, and counts trials. */
final class SearchLine implements Line {
  /** ε^¼, the step at which a second difference balances truncation against rounding. */
  private static final double SECOND_DIFFERENCE_STEP = 0x1p-13;

  private final Scene scene;
  private final Point origin;
  private final DMatrixRMaj p;
  private final boolean scaled;
  private final double slope;

  private Retraction.@Nullable Curve curve;
  private boolean modelAsked;
  private @Nullable LineModel model;
  private double slopeError = Double.NaN;
  private boolean bendKnown;
  private double curvatureTerm;
  private double lastAlpha = Double.NaN;

  SearchLine(Point origin, DMatrixRMaj p, boolean scaled) {
    this.scene = origin.scene;
    this.origin = origin;
    this.p = p;
    this.scaled = scaled;
    this.slope = origin.space().inner(origin.gradient(), p);
  }

  @Override
  public Point origin() {
    return origin;
  }

  @Override
  public DMatrixRMaj direction() {
    return p;
  }

  @Override
  public boolean isScaled() {
    return scaled;
  }

  @Override
  public double slope() {
    return slope;
  }

  @Override
  public boolean moves(double alpha) {
    if (!scene.manifold.isEmbedded()) {
      return alpha * origin.space().norm(p) > 0x1p-54 * origin.space().scale();
    }
    double[] x = origin.x.data;
    for (int i = 0; i < p.getNumElements(); i++) {
      if (x[i] + alpha * p.data[i] != x[i]) {
        return true;
      }
    }
    return false;
  }

  @Override
  public boolean isAmbientDefined() {
    return scene.manifold.isEmbedded() && scene.objective.isDefinedOffManifold();
  }

  @Override
  public double ambientChange(double alpha) {
    countTrial(alpha);
    scene.count(Counter.AMBIENT_EVALUATIONS);
    LineModel known = lineModel();
    return Trials.finiteOrNaN(
        () -> known != null ? modelChange(known, alpha) : evaluatedChange(alpha));
  }

  /**
   * Rounding leaves p a normal part of size ε‖∇f‖, which near a minimum outweighs the true slope in
   * ⟨∇f, p⟩. So the model's first-order term is replaced by the Riemannian one.
   */
  private double modelChange(LineModel known, double alpha) {
    if (Double.isNaN(slopeError)) {
      slopeError = Matrices.dot(origin.euclideanGradient(), p) - slope;
    }
    return scene.sign * known.change(alpha) - alpha * slopeError;
  }

  private double evaluatedChange(double alpha) {
    Point there = scene.at(Matrices.add(origin.x, alpha, p));
    double change = scene.sign * there.evaluation.value() - origin.cost();
    return Trials.refine(
        change,
        origin.noise(),
        () -> {
          DMatrixRMaj rise =
              Matrices.add(there.euclideanGradient(), -1, origin.euclideanGradient());
          return alpha * (slope + 0.5 * Matrices.dot(rise, p));
        });
  }

  @Override
  public double curvatureTerm() {
    if (!bendKnown) {
      curvatureTerm =
          Trials.finiteOrNaN(
              () ->
                  Matrices.dot(
                      origin.euclideanGradient(),
                      curve().acceleration().orElseGet(this::estimateAcceleration)));
      bendKnown = true;
    }
    return curvatureTerm;
  }

  /** γ''(0) ≈ 2(γ(h) − x − hp)/h². */
  private DMatrixRMaj estimateAcceleration() {
    double scale = origin.space().scale();
    double h = SECOND_DIFFERENCE_STEP * (scale > 0 ? scale : 1) / origin.space().norm(p);
    scene.count(Counter.RETRACTIONS);
    DMatrixRMaj gap = Matrices.add(curve().at(h).point(), -1, Matrices.add(origin.x, h, p));
    return Matrices.scale(2 / h / h, gap);
  }

  @Override
  public Optional<DoubleUnaryOperator> model() {
    LineModel known = isAmbientDefined() ? lineModel() : null;
    return known == null || !known.isCheap()
        ? Optional.empty()
        : Optional.of(alpha -> Trials.finiteOrNaN(() -> modelChange(known, alpha)));
  }

  @Override
  public Trial retract(double alpha) {
    countTrial(alpha);
    scene.count(Counter.RETRACTIONS);
    try {
      Retraction.Step step = curve().at(alpha);
      if (Matrices.isFinite(step.point())) {
        return new Move(this, alpha, step, new Point(scene, step.point(), carry(step)));
      }
    } catch (NumericalException tooLong) {
      return new Trials.Rejected(this, alpha);
    }
    return new Trials.Rejected(this, alpha);
  }

  private List<DMatrixRMaj> carry(Retraction.Step step) {
    if (!scene.setup.lineModels()) {
      return List.of();
    }
    Optional<BinaryOperator<DMatrixRMaj>> combination = step.combination();
    LineModel known = combination.isPresent() ? lineModel() : null;
    return known == null ? List.of() : known.carry(combination.orElseThrow());
  }

  private @Nullable LineModel lineModel() {
    if (!modelAsked) {
      modelAsked = true;
      model = scene.setup.lineModels() ? origin.evaluation.along(p).orElse(null) : null;
    }
    return model;
  }

  private Retraction.Curve curve() {
    if (curve == null) {
      curve = scene.setup.retraction().curve(origin.space(), p);
    }
    return curve;
  }

  /** Testing one α on the straight line and then on the manifold is one trial. */
  private void countTrial(double alpha) {
    scene.poll();
    if (alpha != lastAlpha) {
      lastAlpha = alpha;
      scene.count(Counter.TRIALS);
    }
  }
}
