package org.tangentia.formula.internal;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;

/** Entrywise work on matrices that may be sparse. */
final class Sparse {
  private Sparse() {}

  interface Entry {
    double at(int row, int column, int index);
  }

  static DMatrixRMaj dense(DMatrix a) {
    return a instanceof DMatrixSparseCSC sparse
        ? DConvertMatrixStruct.convert(sparse, (DMatrixRMaj) null)
        : (DMatrixRMaj) a;
  }

  /**
   * Returns the matrix itself if it is dense or stores no zero, and otherwise a copy without the
   * stored zeros.
   */
  static DMatrix withoutStoredZeros(DMatrix matrix) {
    if (!(matrix instanceof DMatrixSparseCSC a)
        || Arrays.stream(a.nz_values, 0, a.nz_length).noneMatch(value -> value == 0)) {
      return matrix;
    }
    DMatrixSparseCSC result = new DMatrixSparseCSC(a.numRows, a.numCols, a.nz_length);
    for (int j = 0; j < a.numCols; j++) {
      for (int p = a.col_idx[j]; p < a.col_idx[j + 1]; p++) {
        if (a.nz_values[p] != 0) {
          result.nz_rows[result.nz_length] = a.nz_rows[p];
          result.nz_values[result.nz_length++] = a.nz_values[p];
        }
      }
      result.col_idx[j + 1] = result.nz_length;
    }
    result.indicesSorted = a.indicesSorted;
    return result;
  }

  static DMatrix transpose(DMatrix a) {
    return a instanceof DMatrixSparseCSC sparse
        ? CommonOps_DSCC.transpose(sparse, null, null)
        : CommonOps_DDRM.transpose(dense(a), null);
  }

  static boolean isSymmetric(DMatrix a) {
    if (a.getNumRows() != a.getNumCols()) {
      return false;
    }
    if (a instanceof DMatrixSparseCSC sparse) {
      return Arrays.stream(
              values(sparse, (i, j, p) -> sparse.nz_values[p] - sparse.unsafe_get(j, i)))
          .allMatch(gap -> gap == 0);
    }
    DMatrixRMaj dense = dense(a);
    for (int left = 0; left < dense.numRows; left += 16) {
      for (int i = left; i < dense.numRows; i++) {
        if (!mirrors(dense, i, left, Math.min(i, left + 16))) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean mirrors(DMatrixRMaj a, int row, int from, int to) {
    for (int j = from; j < to; j++) {
      if (a.unsafe_get(row, j) != a.unsafe_get(j, row)) {
        return false;
      }
    }
    return true;
  }

  /** Returns a number for each stored entry. */
  static double[] values(DMatrixSparseCSC pattern, Entry entry) {
    double[] values = new double[pattern.nz_length];
    for (int j = 0; j < pattern.numCols; j++) {
      for (int p = pattern.col_idx[j]; p < pattern.col_idx[j + 1]; p++) {
        values[p] = entry.at(pattern.nz_rows[p], j, p);
      }
    }
    return values;
  }

  /** Returns other values on the same pattern, whose arrays are shared. */
  static DMatrixSparseCSC fill(DMatrixSparseCSC pattern, Entry entry) {
    DMatrixSparseCSC result = new DMatrixSparseCSC(pattern.numRows, pattern.numCols, 0);
    result.col_idx = pattern.col_idx;
    result.nz_rows = pattern.nz_rows;
    result.nz_length = pattern.nz_length;
    result.indicesSorted = pattern.indicesSorted;
    result.nz_values = values(pattern, entry);
    return result;
  }

  /** Returns the entries of A where the pattern has its own. */
  static double[] sample(DMatrix a, DMatrixSparseCSC pattern) {
    if (!(a instanceof DMatrixSparseCSC sparse)) {
      return values(pattern, (i, j, p) -> a.unsafe_get(i, j));
    }
    double[] values = new double[pattern.nz_length];
    double[] column = new double[a.getNumRows()];
    for (int j = 0; j < pattern.numCols; j++) {
      for (int p = sparse.col_idx[j]; p < sparse.col_idx[j + 1]; p++) {
        column[sparse.nz_rows[p]] = sparse.nz_values[p];
      }
      for (int p = pattern.col_idx[j]; p < pattern.col_idx[j + 1]; p++) {
        values[p] = column[pattern.nz_rows[p]];
      }
      for (int p = sparse.col_idx[j]; p < sparse.col_idx[j + 1]; p++) {
        column[sparse.nz_rows[p]] = 0;
      }
    }
    return values;
  }

  static DMatrix scale(double factor, DMatrix a) {
    return a instanceof DMatrixSparseCSC sparse
        ? fill(sparse, (i, j, p) -> factor * sparse.nz_values[p])
        : Matrices.scale(factor, dense(a));
  }

  static DMatrixRMaj entries(Shape shape, IntToDoubleFunction entry) {
    DMatrixRMaj result = new DMatrixRMaj(shape.rows(), shape.columns());
    Arrays.setAll(result.data, entry);
    return result;
  }

  static DMatrixRMaj expand(DMatrixRMaj a, Shape shape) {
    return entries(
        shape,
        k ->
            a.unsafe_get(
                a.numRows == 1 ? 0 : k / shape.columns(),
                a.numCols == 1 ? 0 : k % shape.columns()));
  }

  static DMatrixRMaj reduce(DMatrix a, Shape shape) {
    if (a instanceof DMatrixSparseCSC sparse) {
      return shape.size() == 1
          ? number(CommonOps_DSCC.elementSum(sparse))
          : shape.rows() == 1
              ? CommonOps_DSCC.sumCols(sparse, null)
              : CommonOps_DSCC.sumRows(sparse, null);
    }
    DMatrixRMaj dense = dense(a);
    return shape.size() == 1
        ? number(CommonOps_DDRM.elementSum(dense))
        : shape.rows() == 1
            ? CommonOps_DDRM.sumCols(dense, null)
            : CommonOps_DDRM.sumRows(dense, null);
  }

  static DMatrixRMaj number(double value) {
    return DMatrixRMaj.wrap(1, 1, new double[] {value});
  }
}
