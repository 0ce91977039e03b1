package org.tangentia.solvers.internal;

import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;

/** Solves the linear system of a Newton-like step inexactly. */
public final class InnerSolve {
  private InnerSolve() {}

  /**
   * Solves Ap = b by preconditioned conjugate gradients, until the residual has shrunk by a factor.
   */
  public static DMatrixRMaj conjugateGradients(
      UnaryOperator<DMatrixRMaj> a,
      DMatrixRMaj b,
      UnaryOperator<DMatrixRMaj> preconditioner,
      ToDoubleBiFunction<DMatrixRMaj, DMatrixRMaj> inner,
      double factor,
      int most) {
    DMatrixRMaj p = b.createLike();
    DMatrixRMaj residual = b;
    DMatrixRMaj d = preconditioner.apply(b);
    double rz = inner.applyAsDouble(b, d);
    double goal = factor * factor * rz;
    for (int k = 0; k < most && rz > goal; k++) {
      DMatrixRMaj ad = a.apply(d);
      double curvature = inner.applyAsDouble(d, ad);
      if (!(curvature > 0)) {
        break;
      }
      p = Matrices.add(p, rz / curvature, d);
      residual = Matrices.add(residual, -rz / curvature, ad);
      DMatrixRMaj z = preconditioner.apply(residual);
      double previous = rz;
      rz = inner.applyAsDouble(residual, z);
      d = Matrices.add(z, rz / previous, d);
    }
    return p;
  }

  /**
   * The relative residual of an inner solve that gives quadratic convergence, whatever the scale.
   * Below 1e-6, it is lost to the Hessian's own error.
   */
  public static double forcing(Iterate x, Memory memory, double most) {
    double largest = memory.numbers().merge("largest-gradient", x.gradientNorm(), Math::max);
    return Math.min(most, Math.max(1e-6, x.gradientNorm() / largest));
  }
}
