package org.tangentia.internal.wiring;

import org.tangentia.run.Status;

/**
 * How one of several starts ended. It holds no point, so that many can be kept.
 *
 * @param index the place among the starts, from 0
 */
record StartOutcome(int index, double startCost, double cost, Status status) {
  static StartOutcome of(int index, SolveTask.Solved run) {
    return new StartOutcome(index, run.startCost(), run.result().cost(), run.result().status());
  }

  boolean converged() {
    return status == Status.CONVERGED;
  }
}
