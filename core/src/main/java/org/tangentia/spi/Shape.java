package org.tangentia.spi;

import org.ejml.data.DMatrix;
import org.jspecify.annotations.Nullable;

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

  // Written out, since the first call of a record's generated method delays the start-up.
  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof Shape shape && rows == shape.rows && columns == shape.columns;
  }

  @Override
  public final int hashCode() {
    return 31 * rows + columns;
  }

  @Override
  public String toString() {
    return rows + " x " + columns;
  }
}
