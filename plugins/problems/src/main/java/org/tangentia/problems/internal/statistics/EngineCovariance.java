package org.tangentia.problems.internal.statistics;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.problems.internal.matrix.DenseMatrices;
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

  private DMatrixRMaj moment(Samples.Summary ofCentred) {
    DMatrixRMaj centre = mean; // The lambda travels, and must not take the samples along.
    return Matrices.scale(
        1.0 / (samples.count() - 1),
        samples.total(
            (rows, backend) -> ofCentred.of(DenseMatrices.subtractRow(rows, centre), backend)));
  }

  @Override
  public double total() {
    return moment((rows, backend) -> new DMatrixRMaj(new double[] {Matrices.dot(rows, rows)}))
        .get(0);
  }

  @Override
  public DMatrixRMaj times(DMatrixRMaj x) {
    DMatrixRMaj turned =
        DenseMatrices.transpose(
            x); // With few columns in X, these orders have the long inner loops.
    return DenseMatrices.transpose(
        moment(
            (rows, backend) ->
                backend.multiplyTransposeA(backend.multiplyTransposeB(rows, turned), rows)));
  }

  @Override
  public DMatrixRMaj formed() {
    return moment((rows, backend) -> backend.gram(rows));
  }

  @Override
  public Optional<DMatrixRMaj> scores(DMatrixRMaj x) {
    return Optional.empty();
  }
}
