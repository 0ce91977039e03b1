package org.tangentia.formats.internal;

import java.io.BufferedWriter;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixSparseCSC;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Shape;

/** What all writers share. */
final class Output {
  private Output() {}

  /** Refuses, before a byte is written, a matrix that no reader would take back. */
  static void requireReadable(DMatrix matrix) {
    if (Shape.of(matrix).size() == 0) {
      throw new InputException("cannot write an empty " + Shape.of(matrix) + " matrix");
    }
    if (matrix instanceof DMatrixSparseCSC sparse) {
      for (int j = 0; j < sparse.numCols; j++) {
        for (int k = sparse.col_idx[j]; k < sparse.col_idx[j + 1]; k++) {
          requireFinite(sparse.nz_values[k], sparse.nz_rows[k], j);
        }
      }
      return;
    }
    for (int i = 0; i < matrix.getNumRows(); i++) {
      for (int j = 0; j < matrix.getNumCols(); j++) {
        requireFinite(matrix.unsafe_get(i, j), i, j);
      }
    }
  }

  /** Returns a writer that the caller flushes and does not close. */
  static Writer text(OutputStream out) {
    return new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8), 1 << 16);
  }

  private static void requireFinite(double value, int i, int j) {
    if (!Double.isFinite(value)) {
      throw new InputException(
          "cannot write a matrix with " + value + " in row " + (i + 1) + ", column " + (j + 1));
    }
  }
}
