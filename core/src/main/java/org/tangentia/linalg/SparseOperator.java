package org.tangentia.linalg;

import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Operator;

/**
 * A sparse matrix. The columns that CSC stores are the rows of Aᵀ, so AᵀX needs no copy, and nor
 * does AX for a symmetric A. Any other A is transposed once, at its first product AX.
 */
final class SparseOperator implements Operator {
  private final DMatrixSparseCSC matrix;
  private @Nullable DMatrixSparseCSC transpose;
  private volatile boolean closed;

  SparseOperator(DMatrixSparseCSC matrix, boolean symmetric) {
    this.matrix = matrix;
    this.transpose = symmetric ? matrix : null;
  }

  @Override
  public DMatrixRMaj apply(DMatrixRMaj x) {
    Operands.open(closed);
    Operands.fit(matrix.numCols == x.numRows, "AB", matrix, x);
    return SparseProduct.transposeTimes(transpose(), x);
  }

  @Override
  public DMatrixRMaj applyTransposed(DMatrixRMaj x) {
    Operands.open(closed);
    Operands.fit(matrix.numRows == x.numRows, "A'B", matrix, x);
    return SparseProduct.transposeTimes(matrix, x);
  }

  @Override
  public synchronized void close() {
    closed = true;
    transpose = null;
  }

  private synchronized DMatrixSparseCSC transpose() {
    if (transpose == null) {
      transpose = CommonOps_DSCC.transpose(matrix, null, null);
    }
    return transpose;
  }
}
