package org.tangentia.manifolds.internal;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;

/**
 * A positive definite matrix X = RᵀR, whose factors are computed when first needed and then kept.
 */
final class SpdPoint {
  /** Below this, the inverse of an eigenvalue comes close to overflow. */
  private static final double TINY = 1e-300;

  private final DMatrixRMaj x;
  private final Backend backend;
  private @Nullable DMatrixRMaj factor;
  private @Nullable DMatrixRMaj inverseFactor;
  private @Nullable DMatrixRMaj inverse;

  SpdPoint(DMatrixRMaj x, Backend backend) {
    this.x = x;
    this.backend = backend;
  }

  /** Returns X. */
  DMatrixRMaj matrix() {
    return x;
  }

  /** Returns R. */
  DMatrixRMaj factor() {
    if (factor == null) {
      factor =
          backend
              .cholesky(x)
              .orElseThrow(() -> new NumericalException("the point is not positive definite"));
    }
    return factor;
  }

  /** Returns R⁻¹. */
  DMatrixRMaj inverseFactor() {
    if (inverseFactor == null) {
      inverseFactor = backend.invertUpper(factor());
    }
    return inverseFactor;
  }

  /** Returns X⁻¹. */
  DMatrixRMaj inverse() {
    if (inverse == null) {
      inverse = backend.multiplyTransposeB(inverseFactor(), inverseFactor());
    }
    return inverse;
  }

  /** Returns R⁻ᵀUR⁻¹ for a symmetric U. */
  DMatrixRMaj whiten(DMatrixRMaj u) {
    return Matrices.sym(
        backend.multiplyTransposeA(inverseFactor(), backend.multiply(u, inverseFactor())));
  }

  /** Returns PX⁻¹P for a symmetric P. */
  DMatrixRMaj bend(DMatrixRMaj p) {
    return backend.gram(backend.multiplyTransposeA(inverseFactor(), p));
  }

  /**
   * Returns the end Y of a step from X, once it is known to be positive definite in spite of
   * rounding.
   *
   * <p>Y's rounding errors are below nε(tr X + tr Y), and its exact eigenvalues are above {@code
   * shrinkage}/tr X⁻¹. Usually these bounds decide, in O(n²). Otherwise Cholesky's method must
   * succeed with a little taken off the diagonal, so that it will not fail on Y later.
   *
   * @param shrinkage a number s with Y ⪰ sX in exact arithmetic
   * @throws NumericalException if Y is not finite, or not numerically positive definite
   */
  DMatrixRMaj confirmStep(DMatrixRMaj y, double shrinkage) {
    if (!Matrices.isFinite(y)) {
      throw new NumericalException("the step overflows");
    }
    int n = y.numRows;
    double margin = 4 * n * Math.ulp(1.0);
    double least = shrinkage / Matrices.dot(inverseFactor(), inverseFactor());
    if (least > TINY + 4 * margin * (CommonOps_DDRM.trace(x) + CommonOps_DDRM.trace(y))) {
      return y;
    }
    DMatrixRMaj lowered = y.copy();
    for (int i = 0; i < n; i++) {
      lowered.set(i, i, (1 - margin) * y.get(i, i) - TINY);
    }
    if (backend.cholesky(lowered).isEmpty()) {
      throw new NumericalException(
          "the step ends at a matrix that is not numerically positive definite");
    }
    return y;
  }
}
