package org.tangentia.spi;

import java.util.Optional;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;

/**
 * The residuals r at one point x of a cost that is a sum of squares: f = ‖r‖² + a constant. They
 * are used by one thread. A matrix that is returned is never changed afterwards, by either side.
 */
public interface Residuals {
  /** Returns r(x) as a column, which has one length for all x. */
  DMatrixRMaj values();

  /** Returns the column Ju: the derivative of r along a matrix u in the shape of x. */
  DMatrixRMaj derivative(DMatrixRMaj u);

  /**
   * Returns the Jacobian J, as a {@link DMatrixRMaj} or a {@link org.ejml.data.DMatrixSparseCSC}.
   * It has a row for each residual, and a column for each entry of x, taken by rows. Solvers
   * multiply it by a {@link TangentSpace#basis basis} of the tangent space. Without it, they call
   * {@link #derivative} for each vector of that basis, which suits small problems only.
   */
  default Optional<DMatrix> jacobian() {
    return Optional.empty();
  }
}
