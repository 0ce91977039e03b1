package org.tangentia.manifolds.internal;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/** The eigendecomposition of a Hermitian matrix H, held as that of its real embedding. */
record Spectrum(Field field, Backend.Eigen eigen) {
  double least() {
    return eigen.values().get(0);
  }

  double greatest() {
    return eigen.values().get(eigen.values().numRows - 1);
  }

  /** Returns f(H). */
  DMatrixRMaj apply(DoubleUnaryOperator f) {
    DMatrixRMaj v = eigen.vectors();
    double[] images = Arrays.stream(eigen.values().data, 0, v.numCols).map(f).toArray();
    return field.extract(
        Matrices.sym(field.backend().multiplyTransposeB(Matrices.scaleColumns(v, images), v)));
  }

  /** Returns tr f(H). */
  double trace(DoubleUnaryOperator f) {
    return Arrays.stream(eigen.values().data, 0, eigen.values().numRows).map(f).sum()
        / field.width();
  }

  /** Solves HL + LH = C for a positive semidefinite H, with L = 0 where H is 0 to rounding. */
  DMatrixRMaj lyapunov(DMatrixRMaj c) {
    Backend backend = field.backend();
    DMatrixRMaj v = eigen.vectors();
    DMatrixRMaj l = backend.multiplyTransposeA(v, backend.multiply(field.embed(c), v));
    for (int i = 0; i < l.numRows; i++) {
      for (int j = 0; j < l.numCols; j++) {
        double sum = eigen.values().get(i) + eigen.values().get(j);
        l.set(i, j, sum > 1e-15 * greatest() ? l.get(i, j) / sum : 0);
      }
    }
    return field.extract(backend.multiplyTransposeB(backend.multiply(v, l), v));
  }
}
