package org.tangentia.internal.stopping;

import org.ejml.data.DMatrixRMaj;
import org.tangentia.run.Status;

/** What a stopping criterion concludes at an iterate. */
public sealed interface Decision {
  Decision CONTINUE = new Continue();

  static Decision converged(String reason) {
    return new Stop(new Termination(Status.CONVERGED, reason));
  }

  /** The solver should take a step. */
  record Continue() implements Decision {}

  /** The run ends. */
  record Stop(Termination termination) implements Decision {}

  /**
   * The iterate is no minimum, though the solver would stay: the run goes on from a lower point.
   */
  record Restart(DMatrixRMaj lowerPoint) implements Decision {}
}
