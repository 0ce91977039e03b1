package org.tangentia.problems.internal.statistics;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.problems.internal.Lazy;
import org.tangentia.problems.internal.matrix.DenseMatrices;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.LineModel;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Samples;

/** The cost of PCA on a block of rows a: −w Σ ‖Xᵀ diag(factors) (a − mean)‖². */
record VarianceTerm(DMatrixRMaj mean, DMatrixRMaj factors, double weight) implements Samples.Term {
  @Override
  public Evaluation at(DMatrixRMaj rows, DMatrixRMaj x, Backend backend) {
    Lazy<DMatrixRMaj> centred =
        new Lazy<>(
            () -> Matrices.scaleColumns(DenseMatrices.subtractRow(rows, mean), factors.data));
    UnaryOperator<DMatrixRMaj> scores = u -> backend.multiply(centred.get(), u);
    Lazy<DMatrixRMaj> scoresAtX = new Lazy<>(() -> scores.apply(x));
    return new Evaluation() {
      @Override
      public double value() {
        return -weight * Matrices.dot(scoresAtX.get(), scoresAtX.get());
      }

      @Override
      public DMatrixRMaj gradient() {
        return Matrices.scale(
            -2 * weight, backend.multiplyTransposeA(centred.get(), scoresAtX.get()));
      }

      @Override
      public Optional<UnaryOperator<DMatrixRMaj>> hessian() {
        return Optional.of(
            u ->
                Matrices.scale(
                    -2 * weight, backend.multiplyTransposeA(centred.get(), scores.apply(u))));
      }

      @Override
      public Optional<LineModel> along(DMatrixRMaj p) {
        DMatrixRMaj scoresAlongP = scores.apply(p);
        double linear = -2 * weight * Matrices.dot(scoresAtX.get(), scoresAlongP);
        double quadratic = -weight * Matrices.dot(scoresAlongP, scoresAlongP);
        return Optional.of(LineModel.polynomial(linear, quadratic));
      }
    };
  }
}
