package org.tangentia.manifolds.internal;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/**
 * The eigendecomposition of a Hermitian matrix H, and the matrix functions that follow from it. A
 * complex H is decomposed in its real representation, where each eigenvalue appears twice.
 */
public record SpectralDecomposition(MatrixAlgebra algebra, Backend.Eigen eigen) {
  /** An eigenvalue below this share of the largest, a few ε, cannot be told from 0. */
  private static final double RANK_TOLERANCE = 1e-15;

  public double minEigenvalue() {
    return eigen.values().get(0);
  }

  public double maxEigenvalue() {
    return eigen.values().get(eigen.values().numRows - 1);
  }

  /** Returns f(H). */
  public DMatrixRMaj apply(DoubleUnaryOperator f) {
    DMatrixRMaj v = eigen.vectors();
    double[] images = Arrays.stream(eigen.values().data, 0, v.numCols).map(f).toArray();
    return algebra.extract(
        Matrices.sym(algebra.backend().multiplyTransposeB(Matrices.scaleColumns(v, images), v)));
  }

  /** Returns tr f(H). */
  public double trace(DoubleUnaryOperator f) {
    return Arrays.stream(eigen.values().data, 0, eigen.values().numRows).map(f).sum()
        / algebra.doublesPerEntry();
  }

  /**
   * Solves the Lyapunov equation HL + LH = C for a positive semidefinite H. The solution is set to
   * 0 on the numerical null space of H.
   */
  public DMatrixRMaj solveLyapunov(DMatrixRMaj c) {
    Backend backend = algebra.backend();
    DMatrixRMaj v = eigen.vectors();
    DMatrixRMaj l = backend.multiplyTransposeA(v, backend.multiply(algebra.embed(c), v));
    for (int i = 0; i < l.numRows; i++) {
      for (int j = 0; j < l.numCols; j++) {
        double sum = eigen.values().get(i) + eigen.values().get(j);
        l.set(i, j, sum > RANK_TOLERANCE * maxEigenvalue() ? l.get(i, j) / sum : 0);
      }
    }
    return algebra.extract(backend.multiplyTransposeB(backend.multiply(v, l), v));
  }
}
