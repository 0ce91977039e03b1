package org.tangentia.formats.internal;

import org.ejml.data.DMatrixRMaj;

/** Turns a three-dimensional array of a file into one matrix. */
public final class PageStack {

  private PageStack() {}

  /**
   * The numbers of an array of matrices, or pages. {@code part} is 0 for a real part and 1 for an
   * imaginary one.
   */
  public interface Pages {
    double at(int page, int row, int column, int part);
  }

  /**
   * Stacks {@code count} matrices one below the other. Each of their entries takes {@code
   * doublesPerEntry} columns.
   */
  public static DMatrixRMaj of(int count, int rows, int columns, int doublesPerEntry, Pages pages) {
    DMatrixRMaj stacked = new DMatrixRMaj(count * rows, columns * doublesPerEntry);
    for (int i = 0; i < stacked.numRows; i++) {
      for (int j = 0; j < stacked.numCols; j++) {
        stacked.unsafe_set(
            i, j, pages.at(i / rows, i % rows, j / doublesPerEntry, j % doublesPerEntry));
      }
    }
    return stacked;
  }
}
