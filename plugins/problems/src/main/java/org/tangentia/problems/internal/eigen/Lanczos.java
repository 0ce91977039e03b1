package org.tangentia.problems.internal.eigen;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Operator;
import org.tangentia.spi.Shape;

/** The Ritz pairs of B = sign · A after a few Lanczos steps from a fixed random vector. */
final class Lanczos {
  /**
   * If orthogonalization leaves less than this share of a product, the rest is rounding error: the
   * basis spans an invariant subspace, and the iteration ends.
   */
  private static final double BREAKDOWN = 1e-10;

  /** The Ritz values, ascending. */
  final double[] values;

  private final List<DMatrixRMaj> basis = new ArrayList<>();
  private final DMatrixRMaj tridiagonalVectors;
  private final double residualNorm;

  Lanczos(Operator a, double sign, int size, int steps) {
    DMatrixRMaj tridiagonal = new DMatrixRMaj(steps, steps);
    DMatrixRMaj w = Matrices.gaussian(new Shape(size, 1), new Random(1));
    double norm = Matrices.norm(w);

    for (double productNorm = 0;
        basis.size() < steps && norm > BREAKDOWN * productNorm;
        norm = Matrices.norm(w)) {
      int k = basis.size();
      basis.add(Matrices.scale(1 / norm, w));
      w = Matrices.scale(sign, a.apply(basis.get(k)));
      productNorm = Matrices.norm(w);
      tridiagonal.set(k, k, Matrices.dot(w, basis.get(k)));
      if (k > 0) {
        tridiagonal.set(k, k - 1, norm);
        tridiagonal.set(k - 1, k, norm);
      }
      // Full reorthogonalization. A second pass of Gram–Schmidt removes the rounding of the first.
      for (int pass = 0; pass < 2; pass++) {
        for (DMatrixRMaj q : basis) {
          w = Matrices.add(w, -Matrices.dot(w, q), q);
        }
      }
    }
    Backend.Eigen eigen =
        new EjmlBackend()
            .eigen(CommonOps_DDRM.extract(tridiagonal, 0, basis.size(), 0, basis.size()));
    values = eigen.values().data;
    tridiagonalVectors = eigen.vectors();
    residualNorm = norm;
  }

  /** Returns ‖Bv − θv‖ for the ith pair. */
  double residual(int i) {
    return residualNorm * Math.abs(tridiagonalVectors.get(basis.size() - 1, i));
  }

  /** Returns the ith Ritz vector. */
  DMatrixRMaj vector(int i) {
    DMatrixRMaj v = basis.get(0).createLike();
    for (int k = 0; k < basis.size(); k++) {
      v = Matrices.add(v, tridiagonalVectors.get(k, i), basis.get(k));
    }
    return v;
  }
}
