package org.tangentia.internal.config;

import java.util.Arrays;
import java.util.function.Consumer;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;

/** Makes sure that a matrix is symmetric. */
final class Symmetry {
  /** Products such as BᵀDB miss symmetry by rounding; relative to the entries' size. */
  private static final double ROUNDING = 1e-12;

  /**
   * The same in single precision, a few of its ε. The entries' size is then that of a correlation.
   */
  private static final double SINGLE_ROUNDING = 5e-7;

  /** A dense matrix is compared in strips of so many columns, whose mirror rows stay in cache. */
  private static final int TILE = 32;

  private final ConfigNode node;
  private final DMatrix a;
  private boolean exact = true;

  private Symmetry(ConfigNode node, DMatrix a) {
    this.node = node;
    this.a = a;
  }

  /** Returns A if it is symmetric, and (A + Aᵀ)/2 if it is so up to rounding. */
  static DMatrix enforce(ConfigNode node, DMatrix a, Consumer<String> notes) {
    if (a.getNumRows() != a.getNumCols()) {
      throw node.error("must be square and symmetric, not " + Shape.of(a));
    }
    Symmetry check = new Symmetry(node, a);
    if (a instanceof DMatrixSparseCSC sparse) {
      check.scan(sparse);
    } else {
      check.scan(MatrixValues.dense(a));
    }
    if (check.exact) {
      return a;
    }
    notes.accept(node.key() + " is symmetric up to rounding, so (A + A')/2 is used");
    if (a instanceof DMatrixSparseCSC sparse) {
      DMatrixSparseCSC transposed = CommonOps_DSCC.transpose(sparse, null, null);
      DMatrixSparseCSC mean = CommonOps_DSCC.add(0.5, sparse, 0.5, transposed, null, null, null);
      mean.sortIndices(null);
      return mean;
    }
    return Matrices.sym(MatrixValues.dense(a));
  }

  private void scan(DMatrixSparseCSC sparse) {
    for (int j = 0; j < sparse.numCols; j++) {
      for (int k = sparse.col_idx[j]; k < sparse.col_idx[j + 1]; k++) {
        int i = sparse.nz_rows[k];
        int mirror =
            Arrays.binarySearch(sparse.nz_rows, sparse.col_idx[i], sparse.col_idx[i + 1], j);
        compare(i, j, sparse.nz_values[k], mirror < 0 ? 0 : sparse.nz_values[mirror]);
      }
    }
  }

  private void scan(DMatrixRMaj dense) {
    int n = dense.numRows;
    for (int first = 0; first < n; first += TILE) {
      for (int i = first; i < n; i++) {
        for (int j = first; j < Math.min(first + TILE, i); j++) {
          compare(i, j, dense.data[i * n + j], dense.data[j * n + i]);
        }
      }
    }
  }

  private void compare(int i, int j, double here, double mirror) {
    if (here == mirror) {
      return;
    }
    exact = false;
    double size = Math.abs(here) + Math.abs(a.get(i, i)) + Math.abs(a.get(j, j));
    double ownSize =
        Math.abs(here) + Math.sqrt(Math.abs(a.get(i, i))) * Math.sqrt(Math.abs(a.get(j, j)));
    if (Math.abs(here - mirror) > Math.max(ROUNDING * size, SINGLE_ROUNDING * ownSize)) {
      throw node.error(
          "is not symmetric: "
              + MatrixValues.entry(i, j, here)
              + " but "
              + MatrixValues.entry(j, i, mirror));
    }
  }
}
