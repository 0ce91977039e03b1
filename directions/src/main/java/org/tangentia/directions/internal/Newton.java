package org.tangentia.directions.internal;

import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.DirectionRule;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.TangentSpace;

/**
 * Newton's direction: Hess f(x)[p] = −grad f(x), solved by preconditioned conjugate gradients.
 *
 * <p>The residual must shrink by the factor min(forcing, ‖grad f‖/‖first grad f‖), which gives
 * quadratic convergence whatever the scale of f. Where the curvature is not positive, the iterate
 * so far is returned; it is a descent direction.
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
    // The gradient of a constrained problem has a normal part of size ε‖∇f‖, which CG can't reduce.
    DMatrixRMaj residual = space.project(x.gradient());
    DMatrixRMaj z = x.precondition(residual);
    DMatrixRMaj d = Matrices.scale(-1, z);
    DMatrixRMaj p = d.createLike();
    double rz = space.inner(residual, z);
    for (int k = 0; k < maxInnerIterations; k++) {
      DMatrixRMaj hd = x.hessian(d);
      double curvature = space.inner(d, hd);
      if (!(curvature > 0)) {
        break;
      }
      p = Matrices.add(p, rz / curvature, d);
      residual = Matrices.add(residual, rz / curvature, hd);
      if (space.norm(residual) <= factor * x.gradientNorm()) {
        break;
      }
      z = x.precondition(residual);
      double previous = rz;
      rz = space.inner(residual, z);
      d = space.project(Matrices.combine(-1, z, rz / previous, d));
    }
    // Finite differences need not be self-adjoint, and CG's iterates then need not descend.
    return space.inner(p, x.gradient()) < 0 ? p : InitialScaling.gradientStep(x);
  }

  @Override
  public boolean isScaled() {
    return true;
  }
}
