package org.tangentia.manifolds.internal.stiefel;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.manifolds.internal.CombinedStep;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Retraction;

/**
 * Turns a tall matrix Y into Q = YW with QᵀQ = I.
 *
 * <p>W comes from the Gram matrix YᵀY, so a pass costs two products. One pass leaves ‖QᵀQ − I‖ near
 * εκ², where κ is Y's condition number, and a second pass removes that error. With Cholesky's
 * method, this is known as CholeskyQR2. For a large κ, a Householder QR or an SVD of Y is used
 * instead.
 */
enum Orthonormalization {
  /**
   * W = R⁻¹ for the Cholesky factor R of YᵀY, so that Y = QR. The inverse is formed because the
   * estimate of κ needs its entries. With OpenBLAS, the product YW is also at least as fast as a
   * triangular solve.
   */
  QR {
    @Override
    Optional<Whitening> whiten(DMatrixRMaj gram, Backend backend) {
      return backend
          .cholesky(gram)
          .map(backend::invertUpper)
          .map(w -> new Whitening(w, scaledCondition(gram, w)));
    }

    @Override
    DMatrixRMaj decompose(DMatrixRMaj y, Backend backend) {
      return backend.qr(y).q();
    }
  },

  /** W = (YᵀY)^(−1/2), so that Q is the polar factor of Y. */
  POLAR {
    @Override
    Optional<Whitening> whiten(DMatrixRMaj gram, Backend backend) {
      Backend.Eigen eigen = backend.eigen(gram);
      double[] values = eigen.values().data;
      if (!(values[0] > 0)) {
        return Optional.empty();
      }
      double[] roots = new double[gram.numRows];
      Arrays.setAll(roots, i -> 1 / Math.sqrt(values[i]));
      DMatrixRMaj v = eigen.vectors();
      DMatrixRMaj w = backend.multiplyTransposeB(Matrices.scaleColumns(v, roots), v);
      return Optional.of(new Whitening(w, values[roots.length - 1] / values[0]));
    }

    @Override
    DMatrixRMaj decompose(DMatrixRMaj y, Backend backend) {
      Backend.Svd svd = backend.svd(y);
      // The errors of U and V add up in their product, and one more pass removes them.
      return QR.of(backend.multiplyTransposeB(svd.u(), svd.v()), backend).q();
    }
  };

  /** Up to this κ², one pass is about as accurate as Householder's method. */
  private static final double ONE_PASS_CONDITION = 4;

  /** Up to this κ², a product with W loses at most three digits. */
  private static final double TWO_PASS_CONDITION = 1e6;

  /** A matrix W with WᵀYᵀYW = I, and an estimate of κ². */
  record Whitening(DMatrixRMaj w, double squaredCondition) {}

  /** The orthonormal Q, and the W with Q = YW. W is null if it is too ill-conditioned to use. */
  record Basis(DMatrixRMaj q, @Nullable DMatrixRMaj w) {}

  /** Returns W from YᵀY, or nothing if that is not numerically positive definite. */
  abstract Optional<Whitening> whiten(DMatrixRMaj gram, Backend backend);

  /** Returns Q without forming YᵀY. */
  abstract DMatrixRMaj decompose(DMatrixRMaj y, Backend backend);

  /** Orthonormalizes Y. */
  Basis of(DMatrixRMaj y, Backend backend) {
    DMatrixRMaj gram = backend.gram(y);
    Whitening first = Matrices.isFinite(gram) ? whiten(gram, backend).orElse(null) : null;
    if (first == null || !(first.squaredCondition() <= TWO_PASS_CONDITION)) {
      return new Basis(decompose(y, backend), null);
    }
    DMatrixRMaj q = backend.multiply(y, first.w());
    if (first.squaredCondition() <= ONE_PASS_CONDITION) {
      return new Basis(q, first.w());
    }
    DMatrixRMaj second =
        whiten(backend.gram(q), backend)
            .orElseThrow(() -> new NumericalException("orthonormalization lost rank"))
            .w();
    return new Basis(backend.multiply(q, second), backend.multiply(first.w(), second));
  }

  /** Returns the step to the orthonormalized X + αP, whose combination is (U + αV)W. */
  Retraction.Step step(DMatrixRMaj x, double alpha, DMatrixRMaj p, Backend backend) {
    Basis basis = of(Matrices.add(x, alpha, p), backend);
    DMatrixRMaj w = basis.w();
    return new CombinedStep(
        basis.q(), w == null ? null : (u, v) -> backend.multiply(Matrices.add(u, alpha, v), w));
  }

  /**
   * Estimates κ² as ‖DW‖²/r, which is 1 for orthogonal columns. The diagonal D holds the norms of
   * Y's columns. They are scaled out because they do not affect the errors of Cholesky's method.
   */
  private static double scaledCondition(DMatrixRMaj gram, DMatrixRMaj w) {
    int r = w.numRows;
    double sum = 0;
    for (int i = 0; i < r; i++) {
      double row = 0;
      for (int j = i; j < r; j++) {
        row += w.data[i * r + j] * w.data[i * r + j];
      }
      sum += gram.data[i * r + i] * row;
    }
    return sum / r;
  }
}
