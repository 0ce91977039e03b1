package org.tangentia.solvers.internal.constrained;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.solvers.internal.Scales;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.TangentSpace;

/**
 * What SQP and the interior-point method remember of their steps: the last point, how long a step
 * may be, and for how many iterations they have made no progress.
 */
record StepRecord(Memory memory) {
  private static final String POINT = "point";
  private static final String RADIUS = "radius";
  private static final String IDLE = "idle";
  private static final String SHORTEST = "shortest-step";

  /** The first step changes no variable by more than so many times its size. */
  private static final double FIRST_RADIUS = 2;

  /** The radius grows by this factor after a step that it has cut short. */
  private static final double GROWTH = 4;

  /**
   * After so many idle iterations the tolerances are relaxed, and after the second number the
   * method gives up.
   */
  private static final int FEW_IDLE = 2;

  private static final int MOST_IDLE = 10;

  /** A point or a cost of this size has diverged. */
  private static final double HUGE = 1e151;

  /** Whether the run has moved elsewhere since the last step, as it does to leave a saddle. */
  boolean hasJumped(Iterate x) {
    List<DMatrixRMaj> last = memory.matrices(POINT);
    return !last.isEmpty() && !Arrays.equals(last.get(0).data, x.space().point().data);
  }

  /**
   * Returns the largest change of a variable, relative to its size. In a metric of the manifold's
   * own, a step that is short for the entries may be long.
   */
  static double length(Iterate x, DMatrixRMaj step) {
    TangentSpace space = x.space();
    double ofEntries =
        CommonOps_DDRM.elementMaxAbs(CommonOps_DDRM.elementDiv(step, x.sizes(), null));
    return !Scales.hasOwnMetric(space, step)
        ? ofEntries
        : Math.max(ofEntries, space.norm(step) / Scales.ofPoint(space));
  }

  boolean isIdle() {
    return memory.numbers().getOrDefault(IDLE, 0.0) >= FEW_IDLE;
  }

  boolean hasStalledOrDiverged(Iterate x) {
    return (memory.numbers().getOrDefault(IDLE, 0.0) >= MOST_IDLE && !hasJumped(x))
        || x.cost() < -HUGE
        || Matrices.norm(x.space().point()) > HUGE;
  }

  /**
   * Returns the share of a step that stays within the radius, given its length relative to the
   * variables.
   */
  double allowedShare(double length) {
    return Math.min(1, memory.numbers().getOrDefault(RADIUS, FIRST_RADIUS) / length);
  }

  /**
   * Records a step.
   *
   * @param length the relative length of the whole step
   * @param share the share of it that was taken
   * @param hasGained whether it has lowered the merit function by more than rounding. If not, it is
   *     progress only if the steps keep shrinking.
   */
  Iterate record(Iterate end, double length, double share, boolean hasGained) {
    Map<String, Double> numbers = memory.numbers();
    double allowed = allowedShare(length);
    if (allowed < 1) {
      numbers.put(RADIUS, Math.max(FIRST_RADIUS, share * length * (share == allowed ? GROWTH : 1)));
    }
    if (hasGained
        || (share > 0 && length < 0.5 * numbers.getOrDefault(SHORTEST, Double.POSITIVE_INFINITY))) {
      numbers.put(SHORTEST, length);
      numbers.put(IDLE, 0.0);
    } else {
      numbers.merge(IDLE, 1.0, Double::sum);
    }
    memory.matrices().put(POINT, new ArrayList<>(List.of(end.space().point())));
    return end;
  }
}
