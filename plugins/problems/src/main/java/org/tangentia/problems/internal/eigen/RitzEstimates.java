package org.tangentia.problems.internal.eigen;

import org.ejml.data.DMatrixRMaj;

/**
 * The columns of a point X as approximate eigenvectors of B, in the notation of {@link
 * EigenPreconditioner}.
 */
final class RitzEstimates {
  final DMatrixRMaj x;

  /** The absolute weight μⱼ of each column. */
  final double[] weights;

  /** The Rayleigh quotient λⱼ of each column. */
  final double[] lambda;

  /**
   * The norm of each column's Riemannian gradient over μⱼ, which estimates twice the error of λⱼ.
   */
  final double[] residuals;

  /** The inverse of the Hessian's eigenvalue for each pair of columns, r × r by rows. */
  private final double[] inSpanFactors;

  RitzEstimates(
      DMatrixRMaj x,
      double[] weights,
      double[] lambda,
      double[] residuals,
      double[] inSpanFactors) {
    this.x = x;
    this.weights = weights;
    this.lambda = lambda;
    this.residuals = residuals;
    this.inSpanFactors = inSpanFactors;
  }

  /**
   * Applies the preconditioner to the part of U within span X. The result is XΩ, where Ω is the
   * skew part of XᵀU times the factors, entry by entry.
   *
   * @param overlap has XᵀU in its first r rows
   * @param sum has Ω added to its first r rows
   */
  void addInSpanPart(DMatrixRMaj overlap, DMatrixRMaj sum) {
    int r = x.numCols;
    for (int i = 0; i < r; i++) {
      for (int j = 0; j < r; j++) {
        sum.data[i * r + j] +=
            0.5 * (overlap.data[i * r + j] - overlap.data[j * r + i]) * inSpanFactors[i * r + j];
      }
    }
  }
}
