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
  /** The Ritz values, ascending. */
  final double[] values;

  private final List<DMatrixRMaj> basis = new ArrayList<>();
  private final DMatrixRMaj coordinates;
  private final double remainder;

  Lanczos(Operator a, double sign, int size, int steps) {
    DMatrixRMaj tridiagonal = new DMatrixRMaj(steps, steps);
    DMatrixRMaj w = Matrices.gaussian(new Shape(size, 1), new Random(1));
    double norm = Matrices.norm(w);
    // A remainder at the level of rounding means that the basis spans an invariant subspace.
    for (double before = 0;
        basis.size() < steps && norm > 1e-10 * before;
        norm = Matrices.norm(w)) {
      int k = basis.size();
      basis.add(Matrices.scale(1 / norm, w));
      w = Matrices.scale(sign, a.apply(basis.get(k)));
      before = Matrices.norm(w);
      tridiagonal.set(k, k, Matrices.dot(w, basis.get(k)));
      if (k > 0) {
        tridiagonal.set(k, k - 1, norm);
        tridiagonal.set(k - 1, k, norm);
      }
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
    coordinates = eigen.vectors();
    remainder = norm;
  }

  /** Returns ‖Bv − θv‖ for the ith pair. */
  double residual(int i) {
    return remainder * Math.abs(coordinates.get(basis.size() - 1, i));
  }

  DMatrixRMaj vector(int i) {
    DMatrixRMaj v = basis.get(0).createLike();
    for (int k = 0; k < basis.size(); k++) {
      v = Matrices.add(v, coordinates.get(k, i), basis.get(k));
    }
    return v;
  }
}
