package org.tangentia.spi;

import org.ejml.data.DMatrix;

/** The numbers of rows and columns of a matrix. Equal numbers make equal shapes. */
public record Shape(int rows, int columns) {
  /** Returns the shape of a matrix. */
  public static Shape of(DMatrix matrix) {
    return new Shape(matrix.getNumRows(), matrix.getNumCols());
  }

  /** Returns the number of entries. */
  public long size() {
    return (long) rows * columns;
  }

  @Override
  public String toString() {
    return rows + " x " + columns;
  }
}
