package org.tangentia.problems.internal.statistics;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.problems.internal.matrix.DenseMatrices;
import org.tangentia.spi.Matrices;

/**
 * The covariance of columns that are divided by their standard deviations.
 *
 * @param factors the reciprocals of those, as a row, with 0 for a constant column
 */
record Correlation(Covariance covariance, DMatrixRMaj factors) implements Covariance {
  /** A standard deviation of this share of the mean is the rounding error of that mean. */
  private static final double CONSTANT = 1e-14;

  static Correlation of(Covariance covariance, Consumer<String> notes) {
    DMatrixRMaj factors = DenseMatrices.map(covariance.variances(), Math::sqrt);
    double[] mean = covariance.mean().data;
    Arrays.setAll(
        factors.data,
        j -> factors.data[j] > CONSTANT * Math.abs(mean[j]) ? 1 / factors.data[j] : 0);
    long constant = Arrays.stream(factors.data).filter(factor -> factor == 0).count();
    if (constant > 0) {
      notes.accept("pca: " + constant + " of the columns are constant, and take no part");
    }
    return new Correlation(covariance, factors);
  }

  private DMatrixRMaj scaled(DMatrixRMaj x) {
    DMatrixRMaj y = x.copy();
    CommonOps_DDRM.multRows(factors.data, y);
    return y;
  }

  @Override
  public DMatrixRMaj mean() {
    return covariance.mean();
  }

  @Override
  public DMatrixRMaj variances() {
    return DenseMatrices.map(factors, Math::signum);
  }

  @Override
  public DMatrixRMaj times(DMatrixRMaj x) {
    return scaled(covariance.times(scaled(x)));
  }

  @Override
  public DMatrixRMaj matrix() {
    return Matrices.sym(scaled(Matrices.scaleColumns(covariance.matrix(), factors.data)));
  }

  @Override
  public Optional<DMatrixRMaj> scores(DMatrixRMaj x) {
    return covariance.scores(scaled(x));
  }
}
