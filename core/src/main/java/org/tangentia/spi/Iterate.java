package org.tangentia.spi;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/**
 * A point of a run, with the cost that is being minimized there. Everything is computed when first
 * asked for, kept, and counted. Callers must not change the matrices that it returns. It is used by
 * the run's thread alone. Only Tangentia implements it.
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

  /** The problem of the run. */
  Problem problem();

  /** The objective at x, with the user's sign. Work done through it is not counted. */
  Evaluation evaluation();

  /** Returns the iterate at another point of the manifold. */
  Iterate at(DMatrixRMaj point);

  /**
   * Returns the iterate at Rₓ(p), or nothing if the step is too long to compute. It is no trial
   * step.
   */
  Optional<Iterate> retract(DMatrixRMaj p);

  /**
   * Returns x under another objective, such as a batch, which is negated if the run maximizes. It
   * has no preconditioner. A solver cannot return it, or what it leads to, but can pass its point
   * to {@link #at}.
   */
  Iterate with(Objective objective);
}
