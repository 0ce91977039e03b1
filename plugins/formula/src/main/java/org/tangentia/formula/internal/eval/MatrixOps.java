package org.tangentia.formula.internal.eval;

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

/** Operations that take dense and sparse matrices alike. */
public final class MatrixOps {
  private MatrixOps() {}

  static DMatrixRMaj dense(DMatrix a) {
    return a instanceof DMatrixSparseCSC sparse
        ? DConvertMatrixStruct.convert(sparse, (DMatrixRMaj) null)
        : (DMatrixRMaj) a;
  }

  static DMatrix transpose(DMatrix a) {
    return a instanceof DMatrixSparseCSC sparse
        ? CommonOps_DSCC.transpose(sparse, null, null)
        : CommonOps_DDRM.transpose(dense(a), null);
  }

  static DMatrix scale(double factor, DMatrix a) {
    return a instanceof DMatrixSparseCSC sparse
        ? SparsePatterns.fill(sparse, (i, j, p) -> factor * sparse.nz_values[p])
        : Matrices.scale(factor, dense(a));
  }

  /** Returns a dense matrix, given its entries as a function of their index by rows. */
  static DMatrixRMaj tabulate(Shape shape, IntToDoubleFunction entry) {
    DMatrixRMaj result = new DMatrixRMaj(shape.rows(), shape.columns());
    Arrays.setAll(result.data, entry);
    return result;
  }

  /** Broadcasts a number, a row or a column. */
  static DMatrixRMaj expand(DMatrixRMaj a, Shape shape) {
    return tabulate(
        shape,
        k ->
            a.unsafe_get(
                a.numRows == 1 ? 0 : k / shape.columns(),
                a.numCols == 1 ? 0 : k % shape.columns()));
  }

  /** Sums to a number, a row or a column. */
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

  public static DMatrixRMaj number(double value) {
    return DMatrixRMaj.wrap(1, 1, new double[] {value});
  }
}
