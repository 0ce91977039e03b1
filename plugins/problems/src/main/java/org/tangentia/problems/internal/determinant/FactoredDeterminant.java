package org.tangentia.problems.internal.determinant;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Backend;

/**
 * The determinant and its derivatives at one square matrix X, from a factorization of X. An
 * instance is not thread-safe.
 */
interface FactoredDeterminant {
  /** Returns det X. */
  Backend.Determinant determinant();

  /** Returns the cofactor matrix C = ∇det X, which is det X · X⁻ᵀ where X has an inverse. */
  DMatrixRMaj cofactors();

  /** Returns DC[U] = ∇²det X [U]. */
  DMatrixRMaj cofactorDerivative(DMatrixRMaj u);

  /** Returns α ↦ det(X + αP) − det X, where that is cheap. */
  default Optional<DoubleUnaryOperator> changeAlong(DMatrixRMaj p) {
    return Optional.empty();
  }
}
