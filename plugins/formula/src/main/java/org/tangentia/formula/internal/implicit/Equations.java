package org.tangentia.formula.internal.implicit;

import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;

/** Some equations c(x) = 0 and their derivatives. The values of c are a column. */
public interface Equations {
  DMatrixRMaj values(DMatrixRMaj x);

  /** Returns a new matrix with a row for each equation, and a column for each entry of x. */
  DMatrixRMaj jacobian(DMatrixRMaj x);

  /** Returns the second derivative of c along x + αp. */
  DMatrixRMaj curvature(DMatrixRMaj x, DMatrixRMaj p);

  /** Returns the Euclidean Hessian product of ⟨w, c⟩. */
  UnaryOperator<DMatrixRMaj> hessian(DMatrixRMaj x, DMatrixRMaj w);
}
