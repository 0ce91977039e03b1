package org.tangentia.problems.internal.statistics;

import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.tangentia.problems.internal.matrix.DenseMatrices;
import org.tangentia.problems.internal.matrix.SparseMatrices;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Operator;

/**
 * The covariance of the rows of a matrix on this machine. Centring would make a sparse matrix
 * dense, so most of its column means are subtracted from the products instead. So are those of a
 * large dense matrix, which saves a copy, unless they are so large that digits would cancel.
 */
final class LocalCovariance implements Covariance {
  /** From so many entries on, a centred copy takes a noticeable share of the time and memory. */
  private static final int LARGE = 1 << 22;

  /** A squared mean of up to so many times the variance cancels at most three digits. */
  private static final double MOST_CANCELLATION = 1e3;

  private final int count;
  private final ColumnMoments moments;
  private final DMatrixRMaj mean;

  /** What is still to be subtracted from each row of {@link #rows}. */
  private final DMatrixRMaj offset;

  private final DMatrix rows;
  private final Operator operator;
  private final Backend backend;

  LocalCovariance(DMatrix data, Context context) {
    backend = context.backend();
    count = data.getNumRows();
    moments =
        data instanceof DMatrixSparseCSC sparse
            ? ColumnMoments.of(sparse)
            : ColumnMoments.of(DenseMatrices.dense(data));
    mean = moments.mean();
    offset = mean.copy();
    rows =
        data instanceof DMatrixSparseCSC sparse
            ? centreDenseColumns(sparse)
            : centreIfNeeded(DenseMatrices.dense(data));
    operator = context.operator(rows, false);
  }

  private DMatrixRMaj centreIfNeeded(DMatrixRMaj a) {
    if (a.getNumElements() >= LARGE
        && IntStream.range(0, a.numCols)
            .allMatch(j -> mean.get(j) * mean.get(j) <= MOST_CANCELLATION * variances().get(j))) {
      return a;
    }
    offset.zero();
    return DenseMatrices.subtractRow(a, mean);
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
  public DMatrixRMaj variances() {
    return moments.variances();
  }

  @Override
  public DMatrixRMaj times(DMatrixRMaj x) {
    DMatrixRMaj scores = DenseMatrices.subtractRow(operator.apply(x), backend.multiply(offset, x));
    return Matrices.scale(1.0 / (count - 1), operator.applyTransposed(scores));
  }

  @Override
  public DMatrixRMaj matrix() {
    DMatrixRMaj gram =
        rows instanceof DMatrixSparseCSC sparse
            ? DenseMatrices.dense(
                CommonOps_DSCC.mult(CommonOps_DSCC.transpose(sparse, null, null), sparse, null))
            : backend.gram(DenseMatrices.dense(rows));
    double[] shift = offset.data;
    for (int i = 0; i < shift.length; i++) {
      for (int j = 0; j < shift.length; j++) {
        int at = i * shift.length + j;
        gram.data[at] = (gram.data[at] - count * (shift[i] * shift[j])) / (count - 1);
      }
    }
    return gram;
  }

  @Override
  public Optional<DMatrixRMaj> scores(DMatrixRMaj x) {
    // One product does not repay preparing a dense operator.
    DMatrixRMaj product =
        rows instanceof DMatrixRMaj dense ? backend.multiply(dense, x) : operator.apply(x);
    return Optional.of(DenseMatrices.subtractRow(product, backend.multiply(offset, x)));
  }
}
