package org.tangentia.problems.internal;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.tangentia.linalg.Backend;
import org.tangentia.linalg.Matrices;
import org.tangentia.linalg.Operator;
import org.tangentia.spi.Context;

/** The negative of the sample covariance of the rows of a matrix, as an operator. */
final class Covariance implements Operator {
  /** Up to so many columns it is formed, which costs as much as a few dozen products. */
  private static final int MOST_FORMED = 500;

  private final int count;
  private final DMatrixRMaj mean;

  /**
   * What is still to be subtracted from each row of {@link #rows}; a sparse matrix stays as it is.
   */
  private final DMatrixRMaj offset;

  private final Operator rows;
  private final Optional<Operator> formed;
  private final double total;
  private final Backend backend;

  Covariance(DMatrix data, Context context) {
    backend = context.backend();
    count = data.getNumRows();
    if (data instanceof DMatrixSparseCSC sparse) {
      mean = Matrices.scale(1.0 / count, CommonOps_DSCC.sumCols(sparse, null));
      offset = mean;
      rows = context.operator(sparse, false);
      formed = Optional.empty();
      total =
          (Arrays.stream(sparse.nz_values, 0, sparse.nz_length).map(v -> v * v).sum()
                  - count * Matrices.dot(mean, mean))
              / (count - 1);
    } else {
      mean = Matrices.scale(1.0 / count, CommonOps_DDRM.sumCols(Forms.dense(data), null));
      offset = mean.createLike();
      DMatrixRMaj centred = less(Forms.dense(data), mean);
      rows = context.operator(centred, false);
      formed =
          centred.numCols <= Math.min(count, MOST_FORMED)
              ? Optional.of(
                  context.operator(Matrices.scale(-1.0 / (count - 1), backend.gram(centred)), true))
              : Optional.empty();
      total = Matrices.dot(centred, centred) / (count - 1);
    }
  }

  /** Subtracts a row from each row. */
  static DMatrixRMaj less(DMatrixRMaj a, DMatrixRMaj row) {
    DMatrixRMaj result = a.createLike();
    for (int first = 0; first < result.data.length; first += a.numCols) {
      for (int j = 0; j < a.numCols; j++) {
        result.data[first + j] = a.data[first + j] - row.data[j];
      }
    }
    return result;
  }

  /** The mean, as a row. */
  DMatrixRMaj mean() {
    return mean;
  }

  /** The sum of the columns' variances. */
  double total() {
    return total;
  }

  /** Returns the centred rows times X. */
  DMatrixRMaj scores(DMatrixRMaj x) {
    return less(rows.apply(x), backend.multiply(offset, x));
  }

  @Override
  public DMatrixRMaj apply(DMatrixRMaj x) {
    return formed
        .map(c -> c.apply(x))
        .orElseGet(() -> Matrices.scale(-1.0 / (count - 1), rows.applyTransposed(scores(x))));
  }

  @Override
  public DMatrixRMaj applyTransposed(DMatrixRMaj x) {
    return apply(x);
  }

  @Override
  public void close() {}
}
