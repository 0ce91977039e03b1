package org.tangentia.problems.internal.statistics;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.problems.internal.matrix.DenseMatrices;
import org.tangentia.problems.internal.matrix.InnerProducts;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Samples;

/** The covariance of an engine's rows. Each method is one pass over them. */
record EngineCovariance(Samples samples, DMatrixRMaj mean) implements Covariance {
  static EngineCovariance of(Samples samples) {
    return new EngineCovariance(
        samples,
        Matrices.scale(
            1.0 / samples.count(),
            samples.total((rows, backend) -> CommonOps_DDRM.sumCols(rows, null))));
  }

  /** Sums a function of the centred rows over all blocks, and divides by the count less 1. */
  private DMatrixRMaj centredMoment(Samples.Summary ofCentred) {
    // A local copy keeps this record, which cannot be serialized, out of the lambda.
    DMatrixRMaj centre = mean;
    return Matrices.scale(
        1.0 / (samples.count() - 1),
        samples.total(
            (rows, backend) -> ofCentred.of(DenseMatrices.subtractRow(rows, centre), backend)));
  }

  @Override
  public DMatrixRMaj variances() {
    return centredMoment(
        (rows, backend) -> DMatrixRMaj.wrap(1, rows.numCols, InnerProducts.columnDots(rows, rows)));
  }

  @Override
  public DMatrixRMaj times(DMatrixRMaj x) {
    // X has few columns, so working with its transpose gives the products long inner loops.
    DMatrixRMaj xt = DenseMatrices.transpose(x);
    return DenseMatrices.transpose(
        centredMoment(
            (rows, backend) ->
                backend.multiplyTransposeA(backend.multiplyTransposeB(rows, xt), rows)));
  }

  @Override
  public DMatrixRMaj matrix() {
    return centredMoment((rows, backend) -> backend.gram(rows));
  }

  @Override
  public Optional<DMatrixRMaj> scores(DMatrixRMaj x) {
    return Optional.empty();
  }
}
