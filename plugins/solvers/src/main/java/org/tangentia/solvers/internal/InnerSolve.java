package org.tangentia.solvers.internal;

import org.tangentia.spi.Iterate;
import org.tangentia.spi.Memory;

/** How accurately the linear system of a Newton-like step is solved. */
public final class InnerSolve {
  private InnerSolve() {}

  /**
   * The relative residual of an inner solve that gives quadratic convergence, whatever the scale.
   * Below 1e-6, it is lost to the Hessian's own error.
   */
  public static double forcing(Iterate x, Memory memory, double most) {
    double largest = memory.numbers().merge("largest-gradient", x.gradientNorm(), Math::max);
    return Math.min(most, Math.max(1e-6, x.gradientNorm() / largest));
  }
}
