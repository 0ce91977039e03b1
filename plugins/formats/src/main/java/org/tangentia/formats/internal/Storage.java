package org.tangentia.formats.internal;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Arrays for a length that a header declares and the file may not bear out. */
final class Storage {
  private static final int FIRST_LENGTH = 1 << 16;

  private Storage() {}

  /** The length to start with. The rest is allocated once the file has filled this much. */
  static int firstLength(int declared) {
    return Math.min(declared, FIRST_LENGTH);
  }

  /** Returns the matrix whose entries are given row after row, or column after column. */
  static DMatrixRMaj matrix(int rows, int columns, double[] data, boolean byColumns) {
    return byColumns && rows > 1 && columns > 1
        ? CommonOps_DDRM.transpose(DMatrixRMaj.wrap(columns, rows, data), null)
        : DMatrixRMaj.wrap(rows, columns, data);
  }

  /** Stacks the matrices of a count × rows × columns array whose first index runs fastest. */
  static DMatrixRMaj stack(int count, int rows, int columns, double[] data) {
    DMatrixRMaj mixed = matrix(count * rows, columns, data, true);
    if (count == 1) {
      return mixed;
    }
    DMatrixRMaj stack = mixed.createLike();
    for (int i = 0; i < count * rows; i++) {
      System.arraycopy(
          mixed.data, i * columns, stack.data, (i % count * rows + i / count) * columns, columns);
    }
    return stack;
  }
}
