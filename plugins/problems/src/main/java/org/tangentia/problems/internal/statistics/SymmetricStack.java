package org.tangentia.problems.internal.statistics;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.problems.internal.matrix.DenseMatrices;
import org.tangentia.spi.Data;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;
import org.tangentia.spi.Shape;

/**
 * Reads symmetric n × n matrices that are given one below the other, or as a row of n² entries
 * each.
 */
final class SymmetricStack {
  /**
   * The relative asymmetry that is accepted. Products such as BᵀDB are symmetric only up to
   * rounding, and the data may have been computed in single precision.
   */
  private static final double SYMMETRY_TOLERANCE = 1e-6;

  private SymmetricStack() {}

  /** Returns a row of n² entries for each matrix. */
  static DMatrixRMaj rows(Settings settings, Setting<Data> setting) {
    DMatrixRMaj given =
        DenseMatrices.dense(settings.get(setting).matrix(ChosenColumns.preferences(settings)));
    int n = given.numCols;
    String cause = "is " + Shape.of(given) + ", which is no stack of square matrices";
    if (given.numRows % n == 0) {
      DMatrixRMaj stacked = DMatrixRMaj.wrap(given.numRows / n, n * n, given.data);
      cause = asymmetry(stacked);
      if (cause.isEmpty()) {
        return stacked;
      }
    }
    if (order(n) * order(n) != n || !asymmetry(given).isEmpty()) {
      throw settings.invalid(setting, cause);
    }
    return given;
  }

  /** Returns n for a row of n² entries, or of a weight and n² entries. */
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

  /**
   * Returns the first j below i at which entries (i, j) and (j, i) differ, or i if there is none.
   */
  private static int firstMismatch(double[] a, int first, int n, int i) {
    for (int j = 0; j < i; j++) {
      double here = a[first + i * n + j];
      double mirror = a[first + j * n + i];
      if (here != mirror
          && Math.abs(here - mirror)
              > SYMMETRY_TOLERANCE
                  * (Math.abs(here)
                      + Math.sqrt(Math.abs(a[first + i * n + i] * a[first + j * n + j])))) {
        return j;
      }
    }
    return i;
  }

  /** Returns the n × n matrix in the last n² entries of row i. A weight may precede them. */
  static DMatrixRMaj matrix(DMatrixRMaj rows, int i, int n) {
    int end = (i + 1) * rows.numCols;
    return DMatrixRMaj.wrap(n, n, Arrays.copyOfRange(rows.data, end - n * n, end));
  }
}
