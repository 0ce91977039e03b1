package org.tangentia.manifolds.internal.spd;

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
  /** An eigenvalue must exceed this, or its inverse would come close to overflow. */
  private static final double MIN_EIGENVALUE = 1e-300;

  /** The chart goes no lower, since the metrics square the eigenvalues and their inverses. */
  private static final double LEAST_PIVOT = 1e-150;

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

  /** Returns R⁻¹, which serves only to form X⁻¹ and its trace. */
  private DMatrixRMaj inverseFactor() {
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
    DMatrixRMaj half = backend.solveUpperTransposed(factor(), u);
    return Matrices.sym(
        backend.solveUpperTransposed(factor(), CommonOps_DDRM.transpose(half, null)));
  }

  /** Returns PX⁻¹P for a symmetric P, which is γ''(0) for both retractions. */
  DMatrixRMaj acceleration(DMatrixRMaj p) {
    return backend.gram(backend.solveUpperTransposed(factor(), p));
  }

  /**
   * Returns the end Y of a step from X, once it is known to be positive definite in spite of
   * rounding.
   *
   * <p>Y's rounding errors are below nε(tr X + tr Y), and its exact eigenvalues are above {@code
   * shrinkage}/tr X⁻¹. Usually these bounds decide, in O(n²). Otherwise a Cholesky factorization
   * must succeed with the diagonal lowered by that error, so that it cannot fail on Y itself later.
   *
   * @param shrinkage a number s with Y ⪰ sX in exact arithmetic
   * @throws NumericalException if Y is not finite, or not numerically positive definite
   */
  DMatrixRMaj requireDefiniteStep(DMatrixRMaj y, double shrinkage) {
    if (!Matrices.isFinite(y)) {
      throw new NumericalException("the step overflows");
    }
    double margin = margin(y);
    double eigenvalueBound = shrinkage / Matrices.dot(inverseFactor(), inverseFactor());
    if (eigenvalueBound
        > MIN_EIGENVALUE + 4 * margin * (CommonOps_DDRM.trace(x) + CommonOps_DDRM.trace(y))) {
      return y;
    }
    if (backend.cholesky(shifted(y, -margin, -MIN_EIGENVALUE)).isEmpty()) {
      throw new NumericalException(
          "the step ends at a matrix that is not numerically positive definite");
    }
    return y;
  }

  /**
   * Returns a semidefinite Y, with its diagonal raised if it is not numerically definite. It is
   * raised by twice the margin that a step requires, so that further steps from it are possible.
   */
  static DMatrixRMaj keptDefinite(DMatrixRMaj y, Backend backend) {
    return isSafelyDefinite(y, backend) ? y : shifted(y, 2 * margin(y), 2 * LEAST_PIVOT);
  }

  /** Whether Y stays definite if its diagonal is lowered by the error of a factorization. */
  static boolean isSafelyDefinite(DMatrixRMaj y, Backend backend) {
    return Matrices.isFinite(y)
        && backend.cholesky(shifted(y, -margin(y), -LEAST_PIVOT)).isPresent();
  }

  /** A factorization has a relative backward error of about nε. The factor 4 is for safety. */
  private static double margin(DMatrixRMaj y) {
    return 4 * y.numRows * Math.ulp(1.0);
  }

  /** Returns Y + share · diag Y + constant · I. */
  private static DMatrixRMaj shifted(DMatrixRMaj y, double share, double constant) {
    DMatrixRMaj shifted = y.copy();
    for (int i = 0; i < y.numRows; i++) {
      shifted.set(i, i, (1 + share) * y.get(i, i) + constant);
    }
    return shifted;
  }
}
