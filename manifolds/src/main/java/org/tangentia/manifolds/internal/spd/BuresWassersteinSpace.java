package org.tangentia.manifolds.internal.spd;

import java.util.Optional;
import java.util.function.BinaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.tangentia.manifolds.internal.MatrixAlgebra;
import org.tangentia.manifolds.internal.ScalarFunctions;
import org.tangentia.manifolds.internal.SpectralDecomposition;
import org.tangentia.spi.Matrices;

/**
 * The tangent space at a positive definite X under the Bures-Wasserstein metric ⟨U, V⟩ = ½
 * tr(L(U)V), where L(U) solves XL + LX = U. The distance in this metric is the 2-Wasserstein
 * distance between centred Gaussians with these covariances.
 *
 * <p>See Malagò, Montrucchio and Pistone, Wasserstein Riemannian geometry of Gaussian densities
 * (2018).
 */
final class BuresWassersteinSpace implements Spd.Space {
  private final SpdPoint factored;
  private final MatrixAlgebra algebra;
  private @Nullable SpectralDecomposition spectrum;

  BuresWassersteinSpace(SpdPoint factored, MatrixAlgebra algebra) {
    this.factored = factored;
    this.algebra = algebra;
  }

  @Override
  public SpdPoint factored() {
    return factored;
  }

  @Override
  public MatrixAlgebra algebra() {
    return algebra;
  }

  private SpectralDecomposition spectrum() {
    if (spectrum == null) {
      spectrum = algebra.eigendecompose(point());
    }
    return spectrum;
  }

  private DMatrixRMaj symmetricProduct(DMatrixRMaj a, DMatrixRMaj b) {
    return Matrices.sym(algebra.times(a, b));
  }

  @Override
  public DMatrixRMaj metric(DMatrixRMaj u) {
    return Matrices.scale(0.5, spectrum().solveLyapunov(u));
  }

  @Override
  public DMatrixRMaj gradient(DMatrixRMaj euclideanGradient) {
    return Matrices.scale(4, symmetricProduct(Matrices.sym(euclideanGradient), point()));
  }

  /**
   * Along the geodesic (I + tL)X(I + tL), the cost's second derivative is ⟨∇²f[U], U⟩ + 2⟨∇f, LXL⟩.
   */
  @Override
  public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
    DMatrixRMaj g = Matrices.sym(euclideanGradient);
    return Optional.of(
        (u, product) ->
            Matrices.add(
                gradient(product),
                4,
                symmetricProduct(g, algebra.times(spectrum().solveLyapunov(u), point()))));
  }

  @Override
  public double scale() {
    return 0.5 * Math.sqrt(CommonOps_DDRM.trace(point()));
  }

  /** The exponential map (I + L)X(I + L), with L = L(U). */
  DMatrixRMaj exp(DMatrixRMaj u) {
    return algebra.congruence(
        Matrices.add(algebra.identity(u.numRows), 1, spectrum().solveLyapunov(u)), point());
  }

  /**
   * The logarithmic map XL + LX, where I + L = X^−½ (X^½ Y X^½)^½ X^−½ is the optimal transport map
   * from X to Y.
   */
  DMatrixRMaj log(DMatrixRMaj y) {
    DMatrixRMaj middle =
        algebra
            .eigendecompose(algebra.congruence(spectrum().apply(Math::sqrt), y))
            .apply(ScalarFunctions::clampedSqrt);
    DMatrixRMaj map = algebra.congruence(spectrum().apply(value -> 1 / Math.sqrt(value)), middle);
    return Matrices.combine(2, symmetricProduct(map, point()), -2, point());
  }
}
