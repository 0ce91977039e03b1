package org.tangentia.internal.minimizer;

import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.stopping.Termination;

/** What the stopping test concludes at an iterate. */
sealed interface Decision {
  /** The solver should take a step. */
  record Continue() implements Decision {}

  /** The run ends. */
  record Stop(Termination termination) implements Decision {}

  /**
   * The gradient is small, but the iterate is no minimum: the run goes on from a lower point.
   *
   * @param isLostInRounding whether the gradient was small only because of its rounding error
   */
  record Restart(DMatrixRMaj lowerPoint, boolean isLostInRounding) implements Decision {}
}
