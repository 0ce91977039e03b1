package org.tangentia.solvers.internal.constrained;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;

/** Operations on sparse matrices that are stored by columns. */
final class SparseColumns {
  private SparseColumns() {}

  /** Returns αA + βB. Like EJML's product, it stores an entry also where the terms cancel. */
  static DMatrixSparseCSC sum(DMatrixSparseCSC a, double alpha, DMatrixSparseCSC b, double beta) {
    return CommonOps_DSCC.add(alpha, a, beta, b, null, null, null);
  }

  /** Returns AAᵀ for the matrix A of the columns. */
  static DMatrixSparseCSC gram(DMatrixSparseCSC columns) {
    return CommonOps_DSCC.mult(columns, CommonOps_DSCC.transpose(columns, null, null), null);
  }

  /** Returns the number of entries that a column stores. */
  static int length(DMatrixSparseCSC a, int column) {
    return a.col_idx[column + 1] - a.col_idx[column];
  }

  /** Returns the matrix of the columns that are kept. */
  static DMatrixSparseCSC columns(DMatrixSparseCSC a, IntPredicate isKept) {
    int[] kept = IntStream.range(0, a.numCols).filter(isKept).toArray();
    DMatrixSparseCSC chosen =
        new DMatrixSparseCSC(
            a.numRows, kept.length, Arrays.stream(kept).map(j -> length(a, j)).sum());
    for (int k = 0; k < kept.length; k++) {
      int length = length(a, kept[k]);
      System.arraycopy(a.nz_rows, a.col_idx[kept[k]], chosen.nz_rows, chosen.nz_length, length);
      System.arraycopy(a.nz_values, a.col_idx[kept[k]], chosen.nz_values, chosen.nz_length, length);
      chosen.nz_length += length;
      chosen.col_idx[k + 1] = chosen.nz_length;
    }
    chosen.indicesSorted = false;
    return chosen;
  }
}
