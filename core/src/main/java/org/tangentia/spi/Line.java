package org.tangentia.spi;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;

/**
 * The cost from x along a direction p: on the straight line x + αp, and on the curve Rₓ(αp). Both
 * agree with f(x) + α · {@link #slope} to first order. Trial steps and retractions are counted
 * here, so a search counts nothing. Any call may unwind the search when the run is cancelled, so a
 * search catches no exception. Only Tangentia implements it.
 */
public interface Line {
  /** The iterate x. */
  Iterate origin();

  /** The direction p. */
  DMatrixRMaj direction();

  /** Whether p has a meaningful length, so that α = 1 is the natural step. */
  boolean isScaled();

  /** Returns ⟨grad f(x), p⟩ₓ. */
  double slope();

  /** Whether the step αp is long enough to change x in floating point. */
  boolean moves(double alpha);

  /**
   * Whether x + αp has a cost, so that {@link #ambientChange} and {@link #curvatureTerm} may be
   * called.
   */
  boolean isAmbientDefined();

  /** Returns f(x + αp) − f(x) without retracting, or NaN if that is not finite. */
  double ambientChange(double alpha);

  /**
   * Returns c = ⟨∇f(x), γ''(0)⟩, with which f(Rₓ(αp)) = f(x + αp) + ½α²c + O(α³). It is computed
   * once.
   */
  double curvatureTerm();

  /**
   * Where the objective has a line model, returns α ↦ f(x + αp) − f(x) from it. Calls are cheap and
   * are not counted as trial steps.
   */
  Optional<DoubleUnaryOperator> model();

  /** Retracts: returns the trial step to Rₓ(αp). */
  Trial retract(double alpha);
}
