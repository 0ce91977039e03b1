package org.tangentia.internal.engine;

import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Line;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Trial;

/** A {@link Trial} whose end is a finite point. */
final class Move implements Trial {
  private final SearchLine line;
  private final double alpha;
  private final Retraction.Step step;
  private final Point end;

  private boolean changeKnown;
  private double change;
  private @Nullable DMatrixRMaj transportedDirection;

  Move(SearchLine line, double alpha, Retraction.Step step, Point end) {
    this.line = line;
    this.alpha = alpha;
    this.step = step;
    this.end = end;
    end.step = alpha;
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
      change = Trials.finiteOrNaN(this::computeChange);
      changeKnown = true;
    }
    return change;
  }

  private double computeChange() {
    Point origin = line.origin();
    double difference = end.cost() - origin.cost();
    origin.scene.passed(origin.cost());
    // Slopes may not lead above the lowest cost, or a wrong gradient would creep uphill for ever.
    if (end.cost() > origin.scene.lowest + origin.noise()) {
      return difference;
    }
    return Trials.refine(difference, origin.noise(), () -> 0.5 * alpha * (line.slope() + slope()));
  }

  @Override
  public boolean changesAtMost(double bound) {
    return change() <= bound && !Double.isNaN(Trials.finiteOrNaN(end::gradientNorm));
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // The default metric returns its argument.
  public double slope() {
    return Trials.finiteOrNaN(
        () -> {
          // Against a tangent gradient, p needs no projection where the metric is the surrounding
          // one.
          DMatrixRMaj p = line.direction();
          boolean flat =
              end.scene.manifold.isEmbedded()
                  && end.space().metric(end.gradient()) == end.gradient();
          return end.space().inner(end.gradient(), flat ? p : transport(p));
        });
  }

  @Override
  public Point end() {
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
