package org.tangentia.problems.internal;

import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;

/** Inverts 2μⱼ(B − λⱼ) roughly outside span X, for an {@link EigenPreconditioner}. */
interface Complement {
  /** Returns the whole preconditioner at a point: this part, plus the frame's inside span X. */
  UnaryOperator<DMatrixRMaj> at(Frame frame);

  /** What is known at X. Each array has one entry per column, and {@code inside} one per pair. */
  final class Frame {
    final DMatrixRMaj x;
    final double[] weights;
    final double[] lambda;
    final double[] residuals;
    private final double[] inside;

    Frame(DMatrixRMaj x, double[] weights, double[] lambda, double[] residuals, double[] inside) {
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
}
