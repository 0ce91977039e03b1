package org.tangentia.directions.internal;

import org.ejml.data.DMatrixRMaj;
import org.tangentia.linalg.ConjugateGradients;
import org.tangentia.spi.DirectionRule;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.TangentSpace;

/**
 * Newton's direction: Hess f(x)[p] = −grad f(x), solved by preconditioned conjugate gradients.
 *
 * <p>The residual must shrink by the factor min(forcing, ‖grad f‖/g), for the largest gradient norm
 * g so far. That gives quadratic convergence whatever the scale of f. Where the curvature is not
 * positive, the iterate so far is returned; it is a descent direction.
 */
record Newton(double forcing, int maxInnerIterations) implements DirectionRule {
  private static final String LARGEST_GRADIENT = "largest-gradient";

  /** Below this, a smaller residual is lost to the Hessian's own error or to rounding. */
  private static final double LEAST_FORCING = 1e-6;

  @Override
  public DMatrixRMaj direction(Iterate x, Memory memory) {
    double largest = memory.numbers().merge(LARGEST_GRADIENT, x.gradientNorm(), Math::max);
    double factor = Math.min(forcing, Math.max(LEAST_FORCING, x.gradientNorm() / largest));
    TangentSpace space = x.space();
    // Rounding leaves the gradient a normal part of size ε‖∇f‖, which CG cannot reduce.
    DMatrixRMaj descent = Matrices.scale(-1, space.project(x.gradient()));
    DMatrixRMaj p =
        new ConjugateGradients(space, x::hessian, x::precondition)
            .solve(descent, factor, maxInnerIterations);
    // Finite differences need not be self-adjoint, and CG's iterates then need not descend.
    return space.inner(p, x.gradient()) < 0 ? p : InitialScaling.gradientStep(x);
  }

  @Override
  public boolean isScaled() {
    return true;
  }
}
