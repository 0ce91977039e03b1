package org.tangentia.spi;

import java.util.Optional;
import java.util.function.BinaryOperator;
import org.ejml.data.DMatrixRMaj;

/**
 * A way to move on a manifold: Rₓ(0) = x and DRₓ(0) = id. Implementations are immutable and
 * thread-safe.
 *
 * <p>Each step must end on the manifold to rounding, also from an x that is slightly off it. The
 * framework projects no iterate, and a run that has drifted by 1e-6 fails.
 */
@FunctionalInterface
public interface Retraction {
  /** Returns the curve γ(α) = Rₓ(αp) for a vector p of the given space. */
  Curve curve(TangentSpace space, DMatrixRMaj p);

  /**
   * Returns this retraction for the manifold {@link Manifold#power power(count)}, if that is faster
   * than retracting the copies one by one. On each copy, its points, transport and γ''(0) are those
   * of this retraction.
   */
  default Optional<Retraction> power(int count) {
    return Optional.empty();
  }

  /** The curve γ(α) = Rₓ(αp). It keeps the work that all α share, and is used by one thread. */
  @FunctionalInterface
  interface Curve {
    /**
     * Returns γ(α). Where a step is too long to compute, return non-finite entries or throw {@link
     * NumericalException}: either rejects the step.
     */
    Step at(double alpha);

    /**
     * Returns γ''(0), an ambient matrix. Without it, a search that needs it estimates it with one
     * more retraction.
     */
    default Optional<DMatrixRMaj> acceleration() {
      return Optional.empty();
    }
  }

  /** One point γ(α) of a curve. */
  interface Step {
    /** Returns a step to the given point, with the default transport. */
    static Step to(DMatrixRMaj point) {
      return () -> point;
    }

    /** The point γ(α). */
    DMatrixRMaj point();

    /**
     * Carries a tangent vector v at x into {@code target}, the tangent space at γ(α). It is linear
     * in v, and the identity at α = 0.
     */
    default DMatrixRMaj transport(TangentSpace target, DMatrixRMaj v) {
      return target.project(v);
    }

    /**
     * Where γ(α) = xC + pD for well-conditioned square C and D, returns (U, V) ↦ UC + VD. It turns
     * Ax and Ap into Aγ(α), which saves an objective its product with A.
     */
    default Optional<BinaryOperator<DMatrixRMaj>> combination() {
      return Optional.empty();
    }
  }
}
