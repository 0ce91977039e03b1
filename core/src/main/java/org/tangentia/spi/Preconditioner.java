package org.tangentia.spi;

import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;

/**
 * An approximation of the inverse Hessian. Implementations are immutable and thread-safe. It
 * changes the way to a minimum, and not the test of convergence.
 */
@FunctionalInterface
public interface Preconditioner {
  /**
   * Returns a linear map of the tangent space at x that is self-adjoint and positive definite in
   * its metric. A constant positive factor makes no difference.
   */
  UnaryOperator<DMatrixRMaj> at(Iterate x);
}
