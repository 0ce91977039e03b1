package org.tangentia.solvers.internal.leastsquares;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;

/** The damped normal equations (JᵀJ + μI)p = −Jᵀr for one scaled Jacobian J and any damping μ. */
interface DampedSystem {
  /**
   * The equations for one damping, factored.
   *
   * @param step takes r to the p that minimizes ‖r + Jp‖² + μ‖p‖²
   * @param inverse takes b to (JᵀJ + μI)⁻¹b
   */
  record Factored(UnaryOperator<DMatrixRMaj> step, UnaryOperator<DMatrixRMaj> inverse) {}

  /** The damping that stands for none. With less, rounding errors would decide the step. */
  double leastDamping();

  /** Whether each damping takes a factorization of its own. */
  boolean refactors();

  /** Returns nothing if rounding has made the matrix indefinite. */
  Optional<Factored> factor(double damping);
}
