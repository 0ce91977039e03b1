package org.tangentia.manifolds.internal;

import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.RetractionProvider;
import org.tangentia.spi.TangentSpace;

/**
 * Rₓ(P) = qf(X + P) on the Stiefel manifold: the Q of X + P = QR, where R has a positive diagonal.
 *
 * <p>From RᵀR = I + α²PᵀP follows γ''(0) = −XT, where T is upper triangular and T + Tᵀ = 2PᵀP. The
 * point itself comes from the Gram matrix of X + αP as computed, which leaves no trace of X's own
 * rounding errors.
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

  /** Provides {@code qr}. */
  public static final class Factory extends RetractionProvider {
    /** Creates the provider. */
    public Factory() {
      super(Stiefel.NAME, "qr", "The Q factor of X + P");
    }

    @Override
    public Retraction create(Context context) {
      return new StiefelQr(context.backend());
    }
  }
}
