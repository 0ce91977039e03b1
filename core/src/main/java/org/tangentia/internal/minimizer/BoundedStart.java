package org.tangentia.internal.minimizer;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.internal.evaluation.FloatingPoint;
import org.tangentia.internal.evaluation.SolverComponents;
import org.tangentia.internal.evaluation.VariableSizes;
import org.tangentia.internal.stopping.ManifoldDrift;
import org.tangentia.spi.Bounds;

/**
 * Moves the start of a run a little inside the bounds, since a cost such as x log x has no value on
 * one.
 */
record BoundedStart(SolverComponents components, Bounds bounds) {
  /** An entry ends up inside a bound by this share of the distance by which it was outside. */
  private static final double SHARE = 0.1;

  /**
   * An entry that is exactly on a bound stays there, unless the cost or its gradient then has no
   * value.
   */
  DMatrixRMaj of(DMatrixRMaj start) {
    DMatrixRMaj clipped = bounds.clip(start);
    DMatrixRMaj moved = inward(clipped, j -> Math.abs(clipped.data[j] - start.data[j]));
    boolean isOnBound = IntStream.range(0, moved.data.length).anyMatch(j -> side(moved, j) != 0);
    return isOnBound && !hasGradient(moved)
        ? inward(moved, new VariableSizes(moved).at(moved)::get)
        : moved;
  }

  /** Returns 1 for an entry on its lower bound, −1 for one on its upper bound, and else 0. */
  private int side(DMatrixRMaj x, int j) {
    return x.data[j] == bounds.lower(j) ? 1 : x.data[j] == bounds.upper(j) ? -1 : 0;
  }

  /**
   * Moves each entry that is on a bound by a share of a distance, unless that leaves the manifold.
   */
  private DMatrixRMaj inward(DMatrixRMaj x, IntToDoubleFunction distance) {
    DMatrixRMaj moved = x.createLike();
    Arrays.setAll(
        moved.data,
        j ->
            x.data[j]
                + side(x, j)
                    * SHARE
                    * Math.min(distance.applyAsDouble(j), bounds.upper(j) - bounds.lower(j)));
    return components.problem().manifold().error(moved) <= ManifoldDrift.LARGEST_ERROR ? moved : x;
  }

  private boolean hasGradient(DMatrixRMaj x) {
    CachedIterate there = components.at(x);
    try {
      return FloatingPoint.isFinite(there::cost) && FloatingPoint.isFinite(there::gradientNorm);
    } catch (RuntimeException failure) {
      // The run meets the same failure at its start, and reports it.
      return true;
    }
  }
}
