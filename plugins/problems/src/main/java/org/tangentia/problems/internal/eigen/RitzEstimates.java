package org.tangentia.problems.internal.eigen;

import org.ejml.data.DMatrixRMaj;

/** What is known at X. Each array has one entry per column, and {@code inside} one per pair. */
final class RitzEstimates {
  final DMatrixRMaj x;
  final double[] weights;
  final double[] lambda;
  final double[] residuals;
  private final double[] inside;

  RitzEstimates(
      DMatrixRMaj x, double[] weights, double[] lambda, double[] residuals, double[] inside) {
    this.x = x;
    this.weights = weights;
    this.lambda = lambda;
    this.residuals = residuals;
    this.inside = inside;
  }

  /**
   * Adds the coefficients of X in the result to the top of {@code sum}, given XᵀU at the top of
   * {@code overlap}.
   */
  void addInside(DMatrixRMaj overlap, DMatrixRMaj sum) {
    int r = x.numCols;
    for (int i = 0; i < r; i++) {
      for (int j = 0; j < r; j++) {
        sum.data[i * r + j] +=
            0.5 * (overlap.data[i * r + j] - overlap.data[j * r + i]) * inside[i * r + j];
      }
    }
  }
}
