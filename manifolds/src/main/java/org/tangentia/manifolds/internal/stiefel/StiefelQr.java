package org.tangentia.manifolds.internal.stiefel;

import org.ejml.data.DMatrixRMaj;
import org.tangentia.manifolds.internal.Curves;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.TangentSpace;

/**
 * Rₓ(P) = qf(X + P) on the Stiefel manifold: the Q of X + P = QR, where R has a positive diagonal.
 *
 * <p>From RᵀR = I + α²PᵀP follows γ''(0) = −XT, where T is upper triangular and T + Tᵀ = 2PᵀP. The
 * point itself uses the computed Gram matrix of X + αP in place of that formula, so that the
 * rounding errors of X do not carry over.
 *
 * <p>See Absil, Mahony and Sepulchre, Optimization Algorithms on Matrix Manifolds (2008), section
 * 4.1.
 */
final class StiefelQr implements Retraction {
  private final Backend backend;

  StiefelQr(Backend backend) {
    this.backend = backend;
  }

  @Override
  public Curve curve(TangentSpace space, DMatrixRMaj p) {
    return Curves.of(
        alpha -> Orthonormalization.QR.step(space.point(), alpha, p, backend),
        () -> backend.multiply(space.point(), minusT(backend.gram(p))));
  }

  private static DMatrixRMaj minusT(DMatrixRMaj gram) {
    int r = gram.numRows;
    DMatrixRMaj t = gram.createLike();
    for (int i = 0; i < r; i++) {
      for (int j = i; j < r; j++) {
        t.data[i * r + j] = (i == j ? -1 : -2) * gram.data[i * r + j];
      }
    }
    return t;
  }
}
