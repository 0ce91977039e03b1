package org.tangentia.solvers.internal.leastsquares;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/** The damped normal equations (JᵀJ + μI)p = −Jᵀr for one scaled Jacobian J and any damping μ. */
interface DampedSystem {
  /** The equations for one damping, factored. */
  interface Factored {
    /** Returns the p that minimizes ‖r + Jp‖² + μ‖p‖². */
    DMatrixRMaj step(DMatrixRMaj r);

    /** Returns (JᵀJ + μI)⁻¹b. */
    DMatrixRMaj solve(DMatrixRMaj b);
  }

  /** The damping that stands for none. With less, rounding errors would decide the step. */
  double leastDamping();

  /** Returns nothing if rounding has made the matrix indefinite. */
  Optional<Factored> factor(double damping);
}
