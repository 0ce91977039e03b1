package org.tangentia.internal.stopping;

import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.internal.evaluation.FloatingPoint;
import org.tangentia.internal.evaluation.VariableSizes;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;

/**
 * The cost around a point that may be a minimum, as the probes explore it. Only a cost that was
 * evaluated counts as lower, so no probe can reject a true global minimum.
 */
public final class Neighbourhood {
  /** A change of the cost counts if it is so many times its rounding error. */
  private static final double MARGIN = 4;

  /** Far away, where a search has picked the luckiest of many values, it must be so many times. */
  private static final double DISTANT_MARGIN = 16;

  /** A cost with fewer right digits than this is taken for a zero that rounding has blurred. */
  private static final double LEAST_DIGITS = 1e8;

  /** How the cost at another point compares with that at the centre. */
  enum Level {
    LOWER,
    SAME,
    /** Also where the cost has no value. */
    HIGHER
  }

  /** One point of a path, with the change of the cost from the centre; NaN where it has none. */
  record Sample(double t, Optional<CachedIterate> point, double change, Level level) {
    Optional<Decision> restartIfLower() {
      return level == Level.LOWER
          ? point.map(y -> new Decision.Restart(y.point()))
          : Optional.empty();
    }
  }

  private final CachedIterate centre;
  private final ToDoubleFunction<DMatrixRMaj> reportedChange;
  private final boolean isSolverStuck;
  private double noise = Double.NaN;

  /**
   * Takes the iterate whose gradient is tested, which may be that of a Lagrangian.
   *
   * @param reportedChange returns the change of the cost that the run reports, at another point. It
   *     returns NaN if that need not agree with the change of the tested cost.
   * @param isSolverStuck whether the solver can make no more progress from the centre
   */
  public Neighbourhood(
      CachedIterate centre, ToDoubleFunction<DMatrixRMaj> reportedChange, boolean isSolverStuck) {
    this.isSolverStuck = isSolverStuck;
    this.centre = centre;
    this.reportedChange = reportedChange;
  }

  CachedIterate centre() {
    return centre;
  }

  /** Whether the tested function is the cost itself, and not a Lagrangian. */
  boolean isPlainCost() {
    return centre.problem().constraints().isEmpty()
        && Double.isNaN(reportedChange.applyAsDouble(centre.point()));
  }

  boolean isSolverStuck() {
    return isSolverStuck;
  }

  /** The rounding error of the cost, which is measured when it is first needed. */
  double noise() {
    if (Double.isNaN(noise)) {
      noise =
          isSolverStuck ? NoiseEstimator.measureThoroughly(centre) : NoiseEstimator.measure(centre);
    }
    return noise;
  }

  /** The least change of the cost that counts. */
  double resolution() {
    return MARGIN * noise();
  }

  boolean isCostMostlyNoise() {
    return Math.abs(centre.cost()) <= LEAST_DIGITS * noise();
  }

  /** Returns the model's curve along a direction, on which t = 1 changes an entry by its size. */
  DoubleFunction<DMatrixRMaj> ray(DMatrixRMaj direction) {
    double length = VariableSizes.relativeLength(direction, centre.sizes());
    Retraction.Curve curve =
        centre.modelCurve(Matrices.scale(length > 0 ? 1 / length : 0, direction));
    return t -> curve.at(t).point();
  }

  /** Evaluates the cost at one point of a path. */
  Sample sample(DoubleFunction<DMatrixRMaj> path, double t) {
    return sample(path, t, true);
  }

  /** Evaluates it, and takes any decrease for real unless {@code mindNoise}. */
  Sample sample(DoubleFunction<DMatrixRMaj> path, double t, boolean mindNoise) {
    Optional<CachedIterate> point = centre.at(path, t);
    double change =
        point
            .map(y -> FloatingPoint.finiteOrNaN(() -> y.cost() - centre.cost()))
            .orElse(Double.NaN);
    double least = mindNoise ? resolution() : 0;
    Level level =
        !(change <= least)
            ? Level.HIGHER
            : change >= -least ? Level.SAME : judgeDecrease(point.orElseThrow(), change, mindNoise);
    return new Sample(t, point, change, level);
  }

  /** A lower point must let the run go on, and far from the centre the cost may be noisier. */
  private Level judgeDecrease(CachedIterate y, double change, boolean mindNoise) {
    if (!FloatingPoint.isFinite(y::gradientNorm) || reportedChange.applyAsDouble(y.point()) >= 0) {
      return Level.HIGHER;
    }
    if (!mindNoise) {
      return Level.LOWER;
    }
    // Large variables that cancel absorb small ones in the same way at all neighbours, so no
    // scatter shows that error. It is that of residuals of size √|f| whose terms change by ε. The
    // curvature also overflows where terms of the cost have left the range of the numbers.
    double curvature = Math.abs(y.curvature(y.randomTangent(y.point())));
    double absorbed = FloatingPoint.EPSILON * Math.sqrt(Math.abs(y.cost())) * Math.sqrt(curvature);
    return -change > DISTANT_MARGIN * absorbed && -change > NoiseEstimator.measureThoroughly(y)
        ? Level.LOWER
        : Level.SAME;
  }
}
