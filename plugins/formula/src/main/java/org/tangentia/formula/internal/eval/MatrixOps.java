package org.tangentia.formula.internal.eval;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.tangentia.spi.Shape;

/** Operations that take dense and sparse matrices alike. */
final class MatrixOps {
  private MatrixOps() {}

  static DMatrixRMaj dense(DMatrix a) {
    return a instanceof DMatrixSparseCSC sparse
        ? DConvertMatrixStruct.convert(sparse, (DMatrixRMaj) null)
        : (DMatrixRMaj) a;
  }

  static DMatrix transpose(DMatrix a) {
    if (a instanceof DMatrixRMaj vector && Math.min(vector.numRows, vector.numCols) == 1) {
      return DMatrixRMaj.wrap(vector.numCols, vector.numRows, vector.data);
    }
    return a instanceof DMatrixSparseCSC sparse
        ? CommonOps_DSCC.transpose(sparse, null, null)
        : CommonOps_DDRM.transpose(dense(a), null);
  }

  /** Returns a dense matrix, given its entries as a function of their index by rows. */
  static DMatrixRMaj tabulate(Shape shape, IntToDoubleFunction entry) {
    DMatrixRMaj result = new DMatrixRMaj(shape.rows(), shape.columns());
    Arrays.setAll(result.data, entry);
    return result;
  }

  static DMatrixRMaj scatter(DMatrixRMaj a, Shape shape, int[] positions) {
    DMatrixRMaj result = new DMatrixRMaj(shape.rows(), shape.columns());
    for (int e = 0; e < positions.length; e++) {
      result.data[positions[e]] += a.data[e];
    }
    return result;
  }

  /** Sums to a number, a row or a column. */
  static DMatrixRMaj reduce(DMatrixSparseCSC a, Shape shape) {
    return shape.size() == 1
        ? number(CommonOps_DSCC.elementSum(a))
        : shape.rows() == 1 ? CommonOps_DSCC.sumCols(a, null) : CommonOps_DSCC.sumRows(a, null);
  }

  static DMatrixRMaj number(double value) {
    return DMatrixRMaj.wrap(1, 1, new double[] {value});
  }
}
