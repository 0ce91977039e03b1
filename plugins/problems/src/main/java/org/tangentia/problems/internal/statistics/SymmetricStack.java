package org.tangentia.problems.internal.statistics;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.problems.internal.matrix.DenseMatrices;
import org.tangentia.spi.Data;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;
import org.tangentia.spi.Shape;

/** Reads symmetric n × n matrices, which are stacked or have a row each. */
final class SymmetricStack {
  /** Products such as BᵀDB miss symmetry by rounding, in single precision too. */
  private static final double ROUNDING = 1e-6;

  private SymmetricStack() {}

  /** Returns a row of n² entries for each matrix. */
  static DMatrixRMaj rows(Settings settings, Setting<Data> setting) {
    DMatrixRMaj given =
        DenseMatrices.dense(settings.get(setting).matrix(ChosenColumns.preferences(settings)));
    int n = given.numCols;
    String fault = "is " + Shape.of(given) + ", which is no stack of square matrices";
    if (given.numRows % n == 0) {
      DMatrixRMaj stacked = DMatrixRMaj.wrap(given.numRows / n, n * n, given.data);
      fault = asymmetry(stacked);
      if (fault.isEmpty()) {
        return stacked;
      }
    }
    if (order(n) * order(n) != n || !asymmetry(given).isEmpty()) {
      throw settings.invalid(setting, fault);
    }
    return given;
  }

  static int order(int entries) {
    return (int) Math.sqrt(entries);
  }

  /** Describes the first entry that breaks symmetry, or returns "". */
  static String asymmetry(DMatrixRMaj rows) {
    int n = order(rows.numCols);
    for (int k = 0; k < rows.numRows; k++) {
      for (int i = 0; i < n; i++) {
        int j = firstMismatch(rows.data, k * rows.numCols, n, i);
        if (j < i) {
          return "is not symmetric: in matrix %s, entry (%s, %s) is %s, and its mirror is %s"
              .formatted(k + 1, i + 1, j + 1, rows.get(k, i * n + j), rows.get(k, j * n + i));
        }
      }
    }
    return "";
  }

  private static int firstMismatch(double[] a, int first, int n, int i) {
    for (int j = 0; j < i; j++) {
      double here = a[first + i * n + j];
      double mirror = a[first + j * n + i];
      if (here != mirror
          && Math.abs(here - mirror)
              > ROUNDING
                  * (Math.abs(here)
                      + Math.sqrt(Math.abs(a[first + i * n + i] * a[first + j * n + j])))) {
        return j;
      }
    }
    return i;
  }

  /** Returns the square matrix whose entries end row i. */
  static DMatrixRMaj matrix(DMatrixRMaj rows, int i, int n) {
    int end = (i + 1) * rows.numCols;
    return DMatrixRMaj.wrap(n, n, Arrays.copyOfRange(rows.data, end - n * n, end));
  }
}
