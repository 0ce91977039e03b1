package org.tangentia.problems.internal.graph;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Wang, Chang and Kolter's mixing method for ½⟨Y, AY⟩ over unit rows, with over-relaxation. Each
 * row in turn moves to the best place that its neighbours allow, and beyond it. Every move lowers
 * the cost. The factor ω rises toward the best one for the observed rate, as in Hageman and Young's
 * adaptive SOR.
 */
final class MixingSweeps {
  /**
   * A factor that is too high only limits the rate to ω − 1, so this one costs an easy graph about
   * a hundred sweeps. One that is too low costs most graphs far more.
   */
  private static final double FIRST_RELAXATION = 1.9;

  /** At 2, the sweeps would not lower the cost. */
  private static final double MOST_RELAXATION = 1.999;

  /** ω rises only if the rate is worse than this power of the best one, which is ω − 1. */
  private static final double CAUTION = 0.6;

  /** A round of sweeps lasts while the best rate would gain about e to this power. */
  private static final double ROUND_LENGTH = 3;

  private final DMatrixSparseCSC a;
  private final double[] y;
  private final int rank;
  private final double[] sum;
  private double relaxation;
  private double residual = Double.NaN;

  /** Works in place on Y. The diagonal of A must be 0. */
  MixingSweeps(DMatrixSparseCSC a, DMatrixRMaj y, double relaxation) {
    this.a = a;
    this.y = y.data;
    this.rank = y.numCols;
    this.sum = new double[rank];
    this.relaxation = Math.max(FIRST_RELAXATION, relaxation);
  }

  double relaxation() {
    return relaxation;
  }

  /** Does one round of sweeps, adapts ω, and returns their number. It ends early at the goal. */
  int round(double goal, BooleanSupplier isInterrupted) {
    int length = (int) Math.ceil(ROUND_LENGTH / (2 - relaxation));
    double halfway = Double.NaN;
    for (int k = 1; k <= 2 * length; k++) {
      residual = sweep();
      halfway = k == length ? residual : halfway;
      if (!(residual > goal) || isInterrupted.getAsBoolean()) {
        return k;
      }
    }
    double rate = Math.pow(residual / halfway, 1.0 / length);
    if (rate > Math.pow(relaxation - 1, CAUTION)) {
      double jacobi = Math.min(1, (rate + relaxation - 1) / (relaxation * Math.sqrt(rate)));
      double best = 2 / (1 + Math.sqrt(1 - jacobi * jacobi));
      relaxation = Math.min(MOST_RELAXATION, Math.min(best, 2 - (2 - relaxation) / 2));
    }
    return 2 * length;
  }

  /** The norm of the gradients that the rows had at their turns in the last sweep. */
  double residual() {
    return residual;
  }

  private double sweep() {
    double squares = 0;
    for (int i = 0; i < a.numCols; i++) {
      Arrays.fill(sum, 0);
      Neighbours.subtract(a, a.col_idx[i], a.col_idx[i + 1], y, sum);
      squares += move(i * rank);
    }
    return Math.sqrt(squares);
  }

  /** Moves one row, and returns the square of its gradient before that. */
  private double move(int first) {
    double length = 0;
    double along = 0;
    for (int j = 0; j < rank; j++) {
      length += sum[j] * sum[j];
      along += sum[j] * y[first + j];
    }
    if (!(length > 0)) {
      return 0;
    }
    double toTarget = relaxation / Math.sqrt(length);
    double toOld = 1 - relaxation;
    double scale = 1 / Math.sqrt(relaxation * relaxation + toOld * (toOld + 2 * toTarget * along));
    double gradient = 0;
    for (int j = 0; j < rank; j++) {
      double old = y[first + j];
      double slope = sum[j] - along * old;
      double moved = scale * (toTarget * sum[j] + toOld * old);
      gradient += slope * slope;
      y[first + j] = moved;
    }
    return gradient;
  }
}
