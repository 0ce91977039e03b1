package org.tangentia.solvers.internal.constrained;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.tangentia.spi.Bounds;
import org.tangentia.spi.Constraint;

/** The finite bounds as one constraint, with the entries l − x and x − u. */
final class BoundRows implements Constraint {
  private final Bounds bounds;
  private final int pointSize;

  /**
   * The bounded entries of the point: first those with a lower bound, then those with an upper one.
   */
  private final int[] entries;

  private final int lowerCount;

  BoundRows(Bounds bounds, int pointSize) {
    this.bounds = bounds;
    this.pointSize = pointSize;
    int[] lower =
        IntStream.range(0, pointSize).filter(j -> Double.isFinite(bounds.lower(j))).toArray();
    lowerCount = lower.length;
    entries =
        IntStream.concat(
                Arrays.stream(lower),
                IntStream.range(0, pointSize).filter(j -> Double.isFinite(bounds.upper(j))))
            .toArray();
  }

  private double slope(int row) {
    return row < lowerCount ? -1 : 1;
  }

  private DMatrixRMaj column(IntToDoubleFunction row) {
    DMatrixRMaj column = new DMatrixRMaj(entries.length, 1);
    Arrays.setAll(column.data, row);
    return column;
  }

  @Override
  public boolean isEquality() {
    return false;
  }

  @Override
  public boolean isLinear() {
    return true;
  }

  @Override
  public DMatrixRMaj values(DMatrixRMaj x) {
    return column(
        i ->
            i < lowerCount
                ? bounds.lower(entries[i]) - x.data[entries[i]]
                : x.data[entries[i]] - bounds.upper(entries[i]));
  }

  @Override
  public DMatrixRMaj gradient(DMatrixRMaj x, DMatrixRMaj w) {
    DMatrixRMaj gradient = x.createLike();
    for (int i = 0; i < entries.length; i++) {
      gradient.data[entries[i]] += slope(i) * w.data[i];
    }
    return gradient;
  }

  @Override
  public Optional<UnaryOperator<DMatrixRMaj>> derivative(DMatrixRMaj x) {
    return Optional.of(u -> column(i -> slope(i) * u.data[entries[i]]));
  }

  @Override
  public Optional<DMatrix> jacobian(DMatrixRMaj x) {
    DMatrixSparseCSC gradients = new DMatrixSparseCSC(pointSize, entries.length, entries.length);
    Arrays.setAll(gradients.col_idx, i -> i);
    Arrays.setAll(gradients.nz_rows, i -> entries[i]);
    Arrays.setAll(gradients.nz_values, this::slope);
    gradients.nz_length = entries.length;
    return Optional.of(CommonOps_DSCC.transpose(gradients, null, null));
  }
}
