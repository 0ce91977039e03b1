package org.tangentia.run;

import java.util.Locale;

/** Why a run ended. Only {@link #CONVERGED} says that the point is a solution. */
public enum Status {
  /** The convergence test holds at the returned point, evaluated from scratch. */
  CONVERGED,
  /** The run reached {@code stop.max-iterations}. */
  ITERATION_LIMIT,
  /** The run reached {@code stop.max-time}. */
  TIME_LIMIT,
  /** No step lowered the cost, and the convergence test does not hold. */
  STALLED,
  /** The caller stopped the run. */
  CANCELLED,
  /** A plugin or the objective threw, or gave no finite value at the start. */
  FAILED;

  /** The name in results, such as {@code iteration-limit}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
