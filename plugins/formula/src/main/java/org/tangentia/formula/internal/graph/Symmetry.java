package org.tangentia.formula.internal.graph;

import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;

/** Tests a matrix for exact symmetry of its values, whatever a sparse one stores. */
public final class Symmetry {
  /** A dense matrix is compared in strips of this many columns, whose transposes stay in cache. */
  private static final int STRIP_WIDTH = 16;

  private Symmetry() {}

  public static boolean isSymmetric(DMatrix a) {
    if (a.getNumRows() != a.getNumCols()) {
      return false;
    }
    if (a instanceof DMatrixSparseCSC sparse) {
      for (int j = 0; j < sparse.numCols; j++) {
        for (int p = sparse.col_idx[j]; p < sparse.col_idx[j + 1]; p++) {
          if (sparse.nz_values[p] != sparse.unsafe_get(j, sparse.nz_rows[p])) {
            return false;
          }
        }
      }
      return true;
    }
    DMatrixRMaj dense = (DMatrixRMaj) a;
    for (int left = 0; left < dense.numRows; left += STRIP_WIDTH) {
      for (int i = left; i < dense.numRows; i++) {
        if (!matchesTranspose(dense, i, left, Math.min(i, left + STRIP_WIDTH))) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean matchesTranspose(DMatrixRMaj a, int row, int from, int to) {
    for (int j = from; j < to; j++) {
      if (a.unsafe_get(row, j) != a.unsafe_get(j, row)) {
        return false;
      }
    }
    return true;
  }
}
