package org.tangentia.internal.evaluation;

import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Line;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Trial;

/** A {@link Trial} whose end is a finite point. */
final class TrialStep implements Trial {
  private final SearchLine line;
  private final double alpha;
  private final Retraction.Step step;
  private final CachedIterate end;

  private boolean changeKnown;
  private double change;
  private @Nullable DMatrixRMaj transportedDirection;

  TrialStep(SearchLine line, double alpha, Retraction.Step step, CachedIterate end) {
    this.line = line;
    this.alpha = alpha;
    this.step = step;
    this.end = end;
    end.setStepLength(alpha);
  }

  @Override
  public Line line() {
    return line;
  }

  @Override
  public double alpha() {
    return alpha;
  }

  @Override
  public double change() {
    if (!changeKnown) {
      change = FloatingPoint.finiteOrNaN(this::computeChange);
      changeKnown = true;
    }
    return change;
  }

  private double computeChange() {
    CachedIterate origin = line.origin();
    double difference = end.cost() - origin.cost();
    origin.evaluator().searchedFrom(origin.cost());
    // Above the lowest cost so far, the slopes are not asked: with a wrong gradient, they would let
    // the run creep uphill for ever.
    if (end.cost() > origin.evaluator().lowestCost() + origin.costNoise()) {
      return difference;
    }
    return FloatingPoint.refineChange(
        difference, origin.costNoise(), () -> 0.5 * alpha * (line.slope() + slope()));
  }

  @Override
  public boolean changesAtMost(double bound) {
    return change() <= bound && FloatingPoint.isFinite(end::gradientNorm);
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // The default metric returns its argument.
  public double slope() {
    return FloatingPoint.finiteOrNaN(
        () -> {
          // Against a tangent gradient, p needs no projection where the metric is the surrounding
          // one.
          DMatrixRMaj p = line.direction();
          boolean flat =
              end.evaluator().manifold().isEmbedded()
                  && end.space().metric(end.gradient()) == end.gradient();
          return end.space().inner(end.gradient(), flat ? p : transport(p));
        });
  }

  @Override
  public CachedIterate end() {
    return end;
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // The search and the direction rule may both ask for p's.
  public DMatrixRMaj transport(DMatrixRMaj v) {
    if (v != line.direction()) {
      return step.transport(end.space(), v);
    }
    if (transportedDirection == null) {
      transportedDirection = step.transport(end.space(), v);
    }
    return transportedDirection;
  }
}
