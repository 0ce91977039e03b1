package org.tangentia.spark.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.LineModel;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Samples;

/**
 * Terms for rows (a, b): the squares of aᵀx − b, with or without their polynomial, and their cosh.
 */
enum Residuals implements Samples.Term {
  SQUARES,
  BARE_SQUARES,
  COSH;

  private static DMatrixRMaj extended(DMatrixRMaj x, double last) {
    return CommonOps_DDRM.concatRowsMulti(x, new DMatrixRMaj(new double[] {last}));
  }

  @Override
  public Evaluation at(DMatrixRMaj rows, DMatrixRMaj x, Backend backend) {
    DMatrixRMaj r = backend.multiply(rows, extended(x, -1));
    UnaryOperator<DMatrixRMaj> jacobian = u -> backend.multiply(rows, extended(u, 0));
    UnaryOperator<DMatrixRMaj> adjoint =
        w -> CommonOps_DDRM.extract(backend.multiplyTransposeA(rows, w), 0, x.numRows, 0, 1);
    Residuals kind = this;
    return new Evaluation() {
      @Override
      public double value() {
        return kind == COSH ? Arrays.stream(r.data).map(Math::cosh).sum() : Matrices.dot(r, r);
      }

      @Override
      public DMatrixRMaj gradient() {
        return adjoint.apply(
            new DMatrixRMaj(
                Arrays.stream(r.data).map(t -> kind == COSH ? Math.sinh(t) : 2 * t).toArray()));
      }

      @Override
      public Optional<UnaryOperator<DMatrixRMaj>> hessian() {
        return kind == SQUARES
            ? Optional.of(u -> Matrices.scale(2, adjoint.apply(jacobian.apply(u))))
            : Optional.empty();
      }

      @Override
      public Optional<UnaryOperator<DMatrixRMaj>> gaussNewton() {
        return hessian();
      }

      @Override
      public Optional<LineModel> along(DMatrixRMaj p) {
        DMatrixRMaj d = jacobian.apply(p);
        return kind == SQUARES
            ? Optional.of(LineModel.polynomial(2 * Matrices.dot(r, d), Matrices.dot(d, d)))
            : Optional.empty();
      }
    };
  }
}
