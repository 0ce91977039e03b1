package org.tangentia.solvers.internal;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/** Solves dense symmetric systems by a Cholesky factorization. */
public final class DenseCholesky {
  private DenseCholesky() {}

  /**
   * Returns the map b ↦ (A + σI)⁻¹b for the shift σ, or nothing if A + σI is not positive definite.
   */
  public static Optional<UnaryOperator<DMatrixRMaj>> invert(
      DMatrixRMaj a, double shift, Backend backend) {
    return backend
        .cholesky(Matrices.add(a, shift, CommonOps_DDRM.identity(a.numRows)))
        .map(factor -> b -> backend.solveUpper(factor, backend.solveUpperTransposed(factor, b)));
  }
}
