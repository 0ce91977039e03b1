package org.tangentia.formats.internal;

import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Matrices;

/** Dense arrays as files store them. */
final class Storage {
  private static final int FIRST_LENGTH = 1 << 16;

  private Storage() {}

  /** The length to start with. The rest is allocated once the file has filled this much. */
  static int firstLength(int declared) {
    return Math.min(declared, FIRST_LENGTH);
  }

  /** One number of an array of matrices; {@code part} is 1 for an imaginary part. */
  interface Pages {
    double at(int page, int row, int column, int part);
  }

  /** Stacks matrices one below the other, with {@code width} columns for each of theirs. */
  static DMatrixRMaj stack(int count, int rows, int columns, int width, Pages pages) {
    DMatrixRMaj stack = new DMatrixRMaj(count * rows, columns * width);
    for (int i = 0; i < stack.numRows; i++) {
      for (int j = 0; j < stack.numCols; j++) {
        stack.unsafe_set(i, j, pages.at(i / rows, i % rows, j / width, j % width));
      }
    }
    return stack;
  }

  static DMatrixRMaj finite(DMatrixRMaj matrix, Source source) {
    for (int k = Matrices.isFinite(matrix) ? matrix.data.length : 0; k < matrix.data.length; k++) {
      finite(matrix.data[k], k / matrix.numCols, k % matrix.numCols, source);
    }
    return matrix;
  }

  static double finite(double value, int row, int column, Source source) {
    if (!Double.isFinite(value)) {
      throw source.error(
          0,
          "row "
              + (row + 1)
              + ", column "
              + (column + 1)
              + " is "
              + value
              + "; entries must be finite");
    }
    return value;
  }
}
