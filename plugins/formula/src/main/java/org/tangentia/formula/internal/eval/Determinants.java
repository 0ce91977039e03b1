package org.tangentia.formula.internal.eval;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/** The determinant, its logarithm, and its change under a small perturbation. */
final class Determinants {
  /**
   * Below this norm of M, det(I + M) − 1 would lose three digits or more to cancellation, while
   * four terms of the series err by less than ‖M‖⁵.
   */
  private static final double SERIES_LIMIT = 1e-3;

  private Determinants() {}

  static double determinant(DMatrixRMaj a, Backend backend) {
    Backend.Determinant d = backend.determinant(a);
    return d.sign() * Math.exp(d.logAbs());
  }

  static double logDeterminant(DMatrixRMaj a, Backend backend) {
    Backend.Determinant d = backend.determinant(a);
    return d.sign() > 0 ? d.logAbs() : Double.NaN;
  }

  /**
   * Returns det(I + M) − 1; for a small M, from log det(I + M) = tr(M − M²/2 + M³/3 − M⁴/4 + …).
   */
  static double determinantChange(DMatrixRMaj m, Backend backend) {
    if (!(Matrices.norm(m) < SERIES_LIMIT)) {
      return determinant(Matrices.add(m, 1, CommonOps_DDRM.identity(m.numRows)), backend) - 1;
    }
    DMatrixRMaj square = backend.multiply(m, m);
    return Math.expm1(
        CommonOps_DDRM.trace(m)
            - CommonOps_DDRM.trace(square) / 2
            + Matrices.dot(
                CommonOps_DDRM.transpose(square, null),
                Matrices.combine(1.0 / 3, m, -0.25, square)));
  }
}
