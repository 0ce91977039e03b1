package org.tangentia.internal.stopping;

import java.util.Optional;
import java.util.function.DoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.evaluation.FloatingPoint;

/**
 * Finds how the cost first changes along a path from a stationary point, at whatever distance that
 * happens.
 *
 * @param first the first sample whose cost differs from the centre's, or else the farthest one
 * @param flatUpTo the distance up to which the cost was found unchanged
 */
record RaySearch(Neighbourhood.Sample first, double flatUpTo) {
  /** The first sample changes the point by this share of its size. */
  private static final double FIRST_STEP = 1.0 / 16;

  /** Samples lie apart by this factor. So many of them cover 24 orders of magnitude. */
  private static final double FACTOR = 4;

  private static final int MOST_SAMPLES = 40;

  /** Between a flat stretch and a rise may lie a dip. These find one of 1e-6 of the distance. */
  private static final int BISECTIONS = 20;

  /** Searches along a path, up to t = {@code reach}. */
  static RaySearch along(Neighbourhood around, DoubleFunction<DMatrixRMaj> path, double reach) {
    Neighbourhood.Sample sample = around.sample(path, FIRST_STEP);
    RaySearch found =
        sample.level() == Neighbourhood.Level.HIGHER
            ? inward(around, path, sample)
            : outward(around, path, sample, reach);
    return found.first.level() == Neighbourhood.Level.LOWER
        ? new RaySearch(deepen(around, path, found.first), 0)
        : found;
  }

  /**
   * Searches both ways along a direction, up to {@code reach} times the size of the point, and
   * restarts at a lower cost.
   */
  static Optional<Decision> eitherWay(Neighbourhood around, DMatrixRMaj direction, double reach) {
    DoubleFunction<DMatrixRMaj> path = around.ray(direction);
    return along(around, path, reach)
        .first
        .restartIfLower()
        .or(() -> along(around, t -> path.apply(-t), reach).first.restartIfLower());
  }

  private static RaySearch inward(
      Neighbourhood around, DoubleFunction<DMatrixRMaj> path, Neighbourhood.Sample higher) {
    Neighbourhood.Sample outer = higher;
    for (int k = 0; k < MOST_SAMPLES; k++) {
      Neighbourhood.Sample inner = around.sample(path, outer.t() / FACTOR);
      if (inner.level() != Neighbourhood.Level.HIGHER) {
        return new RaySearch(inner.level() == Neighbourhood.Level.LOWER ? inner : outer, inner.t());
      }
      outer = inner;
    }
    return new RaySearch(outer, 0);
  }

  private static RaySearch outward(
      Neighbourhood around,
      DoubleFunction<DMatrixRMaj> path,
      Neighbourhood.Sample from,
      double reach) {
    Neighbourhood.Sample sample = from;
    double flat = 0;
    while (sample.level() == Neighbourhood.Level.SAME && sample.t() < reach) {
      flat = sample.t();
      sample = around.sample(path, FACTOR * flat);
    }
    for (int k = 0; k < BISECTIONS && sample.level() == Neighbourhood.Level.HIGHER; k++) {
      Neighbourhood.Sample middle = around.sample(path, 0.5 * (flat + sample.t()));
      if (middle.level() == Neighbourhood.Level.SAME) {
        flat = middle.t();
      } else {
        sample = middle;
      }
    }
    return new RaySearch(sample, flat);
  }

  /**
   * Goes on from a lower sample in growing steps while the cost falls, to give the solver a slope.
   */
  private static Neighbourhood.Sample deepen(
      Neighbourhood around, DoubleFunction<DMatrixRMaj> path, Neighbourhood.Sample lower) {
    Neighbourhood.Sample best = lower;
    double stride = lower.t() / 1024;
    for (int k = 0; k < MOST_SAMPLES / 2; k++, stride *= 2) {
      double t = best.t() + stride;
      double change =
          around
                  .centre()
                  .at(path, t)
                  .map(y -> FloatingPoint.finiteOrNaN(y::cost))
                  .orElse(Double.NaN)
              - around.centre().cost();
      if (!(change <= best.change() + around.resolution())) {
        break;
      }
      best = new Neighbourhood.Sample(t, Optional.empty(), change, Neighbourhood.Level.LOWER);
    }
    Neighbourhood.Sample checked = around.sample(path, best.t());
    return checked.level() == Neighbourhood.Level.LOWER ? checked : lower;
  }
}
