package org.tangentia.spi;

import org.ejml.data.DMatrixRMaj;

/**
 * A point of a run, with the cost that is being minimized there. Everything is computed when first
 * asked for, kept, and counted. Callers must not change the matrices that it returns.
 */
public interface Iterate {
  /** The tangent space at the point x. */
  TangentSpace space();

  /** Returns f(x). */
  double cost();

  /** Returns ∇f(x). */
  DMatrixRMaj euclideanGradient();

  /** Returns grad f(x). */
  DMatrixRMaj gradient();

  /** Returns ‖grad f(x)‖ₓ. */
  double gradientNorm();

  /** Returns Hess f(x)[u] for a tangent u: exact where possible, else a finite difference. */
  DMatrixRMaj hessian(DMatrixRMaj u);

  /** Applies the run's preconditioner to a tangent u; with none, returns u. */
  DMatrixRMaj precondition(DMatrixRMaj u);

  /**
   * Returns the line from x along a tangent p.
   *
   * @param scaled whether p has a meaningful length, so that α = 1 is the natural step
   */
  Line line(DMatrixRMaj p, boolean scaled);
}
