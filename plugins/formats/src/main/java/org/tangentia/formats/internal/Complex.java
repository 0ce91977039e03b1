package org.tangentia.formats.internal;

import org.ejml.data.DMatrix;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Shape;

/**
 * How complex matrices are read and written: with real and imaginary parts in alternate columns.
 */
final class Complex {
  static final Setting<Boolean> SETTING =
      Setting.flag(
              "complex",
              "whether the file is complex, and its matrix has real and imaginary parts in alternate columns")
          .optional();

  private Complex() {}

  /**
   * Returns the numbers per entry of the matrix. Unasked, a complex file would pass for a real one
   * twice as wide.
   */
  static int width(boolean stored, boolean asked, Source source, int line) {
    if (stored && !asked) {
      throw source.error(
          line,
          "the matrix is complex; for its real and imaginary parts in alternate columns, write "
              + CsvOptions.example(source, "complex = true"));
    }
    return asked ? 2 : 1;
  }

  /** Returns the number of columns that a file declares for a matrix. */
  static int columns(DMatrix matrix, boolean complex) {
    if (complex && matrix.getNumCols() % 2 == 1) {
      throw new InputException(
          "cannot write "
              + Shape.of(matrix)
              + " numbers as complex ones, which have two columns each");
    }
    return matrix.getNumCols() / (complex ? 2 : 1);
  }
}
