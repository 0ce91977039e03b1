package org.tangentia.solvers.internal;

import org.tangentia.spi.Iterate;
import org.tangentia.spi.Memory;

/**
 * The lowest cost of a descent method that assesses its own points. Near rounding, a line search
 * trusts the slopes, so a wrong gradient could let the cost creep upward, or stand still, without
 * end.
 */
public final class LowestCost {
  private static final String LOWEST = "lowest-cost";
  private static final String SINCE = "steps-since-lowest-cost";

  /**
   * So many steps may pass without a lower cost, as the gradient still falls after the cost has
   * ceased to.
   */
  private static final int PATIENCE = 200;

  private LowestCost() {}

  /** Records a step, and returns whether the method may take it. */
  public static boolean admits(Iterate from, Iterate to, Memory memory) {
    double lowest = memory.numbers().merge(LOWEST, from.cost(), Math::min);
    double since = Streaks.record(memory, SINCE, !(to.cost() < lowest));
    return to.cost() < lowest
        || (since <= PATIENCE && !(to.cost() > lowest + Costs.RELATIVE_NOISE * Costs.size(from)));
  }
}
