package org.tangentia.formats.internal;

import java.util.function.Consumer;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.MatrixStack;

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

  /** Returns MATLAB's array of two or three sizes, whose first index runs fastest. */
  public static DMatrixRMaj ofColumns(
      int[] sizes,
      int doublesPerEntry,
      Entries entries,
      InputSource source,
      Consumer<String> notes) {
    int pages = sizes.length > 2 ? sizes[2] : 1;
    if (pages > 1) {
      notes.accept(
          source.name() + ": read the " + pages + " matrices A(:, :, k) one below the other");
    }
    DMatrixRMaj matrix =
        of(
            pages,
            sizes[0],
            sizes[1],
            doublesPerEntry,
            (page, i, j, part) -> entries.at((page * sizes[1] + j) * sizes[0] + i, part));
    return MatrixChecks.requireFinite(pages > 1 ? new MatrixStack(matrix, pages) : matrix, source);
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
