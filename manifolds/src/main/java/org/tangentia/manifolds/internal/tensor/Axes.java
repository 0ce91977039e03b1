package org.tangentia.manifolds.internal.tensor;

import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * The sizes of the axes of a dense tensor, whose entries lie in one array, the last axis fastest.
 */
record Axes(List<Integer> sizes) {
  int size(int axis) {
    return sizes.get(axis);
  }

  int last() {
    return sizes.size() - 1;
  }

  /** The number of entries, which may be too many for an array. */
  double entries() {
    return sizes.stream().mapToDouble(size -> size).reduce(1, (a, b) -> a * b);
  }

  private int stride(int axis) {
    return (int) new Axes(sizes.subList(axis + 1, sizes.size())).entries();
  }

  /** Returns the matrix with a column for each index of one axis. */
  DMatrixRMaj unfold(DMatrixRMaj tensor, int axis) {
    return transposeSlices(tensor, size(axis), stride(axis));
  }

  /** Inverts {@link #unfold}, and gives the result the shape of {@code like}. */
  DMatrixRMaj fold(DMatrixRMaj matrix, int axis, DMatrixRMaj like) {
    return DMatrixRMaj.wrap(
        like.numRows, like.numCols, transposeSlices(matrix, stride(axis), size(axis)).data);
  }

  /** Reads the array as matrices of one shape, and stacks their transposes. */
  private static DMatrixRMaj transposeSlices(DMatrixRMaj a, int rows, int columns) {
    int entries = a.getNumElements();
    if (rows == 1 || columns == 1) {
      return DMatrixRMaj.wrap(entries / rows, rows, a.data);
    }
    DMatrixRMaj result = new DMatrixRMaj(entries / rows, rows);
    for (int slice = 0; slice < entries; slice += rows * columns) {
      for (int i = 0; i < rows; i++) {
        for (int j = 0; j < columns; j++) {
          result.data[slice + j * rows + i] = a.data[slice + i * columns + j];
        }
      }
    }
    return result;
  }
}
