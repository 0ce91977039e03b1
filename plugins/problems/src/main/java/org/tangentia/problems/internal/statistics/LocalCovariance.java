package org.tangentia.problems.internal.statistics;

import java.util.Optional;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.tangentia.problems.internal.matrix.DenseMatrices;
import org.tangentia.problems.internal.matrix.SparseMatrices;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Operator;

/**
 * The covariance of the rows of a matrix on this machine. Centring would make a sparse matrix
 * dense, so most of its column means are subtracted from the products instead.
 */
final class LocalCovariance implements Covariance {
  private final int count;
  private final DMatrixRMaj mean;

  /** What is still to be subtracted from each row of {@link #rows}. */
  private final DMatrixRMaj offset;

  private final DMatrix rows;
  private final Operator operator;
  private final Backend backend;

  LocalCovariance(DMatrix data, Context context) {
    backend = context.backend();
    count = data.getNumRows();
    mean =
        Matrices.scale(
            1.0 / count,
            data instanceof DMatrixSparseCSC sparse
                ? CommonOps_DSCC.sumCols(sparse, null)
                : CommonOps_DDRM.sumCols(DenseMatrices.dense(data), null));
    offset = data instanceof DMatrixSparseCSC ? mean.copy() : mean.createLike();
    rows =
        data instanceof DMatrixSparseCSC sparse
            ? centreDenseColumns(sparse)
            : DenseMatrices.subtractRow(DenseMatrices.dense(data), mean);
    operator = context.operator(rows, false);
  }

  /**
   * Centres the columns in which more than half of the entries are stored. Only such a column can
   * have a mean so far above its standard deviation that subtracting it later would cancel digits.
   */
  private DMatrixSparseCSC centreDenseColumns(DMatrixSparseCSC a) {
    DMatrixSparseTriplet means = new DMatrixSparseTriplet(count, a.numCols, 0);
    for (int j = 0; j < a.numCols; j++) {
      if (a.col_idx[j + 1] - a.col_idx[j] > count / 2) {
        for (int i = 0; i < count; i++) {
          means.addItem(i, j, mean.get(j));
        }
        offset.set(j, 0);
      }
    }
    return means.nz_length == 0 ? a : SparseMatrices.add(a, -1, SparseMatrices.fromTriplets(means));
  }

  @Override
  public DMatrixRMaj mean() {
    return mean;
  }

  @Override
  public double trace() {
    DMatrixRMaj entries =
        rows instanceof DMatrixSparseCSC sparse
            ? DMatrixRMaj.wrap(sparse.nz_length, 1, sparse.nz_values)
            : DenseMatrices.dense(rows);
    return (Matrices.dot(entries, entries) - count * Matrices.dot(offset, offset)) / (count - 1);
  }

  @Override
  public DMatrixRMaj times(DMatrixRMaj x) {
    return Matrices.scale(1.0 / (count - 1), operator.applyTransposed(scores(x).orElseThrow()));
  }

  @Override
  public DMatrixRMaj matrix() {
    DMatrixRMaj gram =
        rows instanceof DMatrixSparseCSC sparse
            ? DenseMatrices.dense(
                CommonOps_DSCC.mult(CommonOps_DSCC.transpose(sparse, null, null), sparse, null))
            : backend.gram(DenseMatrices.dense(rows));
    return Matrices.sym(
        Matrices.combine(1.0 / (count - 1), gram, -count / (count - 1.0), backend.gram(offset)));
  }

  @Override
  public Optional<DMatrixRMaj> scores(DMatrixRMaj x) {
    return Optional.of(DenseMatrices.subtractRow(operator.apply(x), backend.multiply(offset, x)));
  }
}
