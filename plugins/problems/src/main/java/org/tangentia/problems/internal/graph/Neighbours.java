package org.tangentia.problems.internal.graph;

import org.ejml.data.DMatrixSparseCSC;

/** The inner loop of a sweep through the vertices of a graph. */
final class Neighbours {
  private Neighbours() {}

  /**
   * Subtracts Σ Aₖᵢzₖ from {@code sum}, over the stored entries of A from {@code from} up to {@code
   * to}. Eight columns are summed at a time, so that the partial sums stay in registers.
   */
  static void subtract(DMatrixSparseCSC a, int from, int to, double[] z, double[] sum) {
    int width = sum.length;
    int[] rows = a.nz_rows;
    double[] values = a.nz_values;
    int j = 0;
    for (; j + 8 <= width; j += 8) {
      double s0 = 0;
      double s1 = 0;
      double s2 = 0;
      double s3 = 0;
      double s4 = 0;
      double s5 = 0;
      double s6 = 0;
      double s7 = 0;
      for (int p = from; p < to; p++) {
        double value = values[p];
        int at = rows[p] * width + j;
        s0 += value * z[at];
        s1 += value * z[at + 1];
        s2 += value * z[at + 2];
        s3 += value * z[at + 3];
        s4 += value * z[at + 4];
        s5 += value * z[at + 5];
        s6 += value * z[at + 6];
        s7 += value * z[at + 7];
      }
      sum[j] -= s0;
      sum[j + 1] -= s1;
      sum[j + 2] -= s2;
      sum[j + 3] -= s3;
      sum[j + 4] -= s4;
      sum[j + 5] -= s5;
      sum[j + 6] -= s6;
      sum[j + 7] -= s7;
    }
    for (; j + 4 <= width; j += 4) {
      double s0 = 0;
      double s1 = 0;
      double s2 = 0;
      double s3 = 0;
      for (int p = from; p < to; p++) {
        double value = values[p];
        int at = rows[p] * width + j;
        s0 += value * z[at];
        s1 += value * z[at + 1];
        s2 += value * z[at + 2];
        s3 += value * z[at + 3];
      }
      sum[j] -= s0;
      sum[j + 1] -= s1;
      sum[j + 2] -= s2;
      sum[j + 3] -= s3;
    }
    for (; j < width; j++) {
      for (int p = from; p < to; p++) {
        sum[j] -= values[p] * z[rows[p] * width + j];
      }
    }
  }
}
