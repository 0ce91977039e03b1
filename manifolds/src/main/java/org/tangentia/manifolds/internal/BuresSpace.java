package org.tangentia.manifolds.internal;

import java.util.Optional;
import java.util.function.BinaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Matrices;

/**
 * The tangent space at a positive definite X under the Bures-Wasserstein metric ⟨U, V⟩ = ½
 * tr(L(U)V), where X L(U) + L(U) X = U. Its distance is Wasserstein's between centred Gaussians.
 */
final class BuresSpace implements Spd.Space {
  private final SpdPoint factored;
  private final Field field;
  private @Nullable Spectrum spectrum;

  BuresSpace(SpdPoint factored, Field field) {
    this.factored = factored;
    this.field = field;
  }

  @Override
  public SpdPoint factored() {
    return factored;
  }

  private Spectrum spectrum() {
    if (spectrum == null) {
      spectrum = field.spectrum(point());
    }
    return spectrum;
  }

  private DMatrixRMaj symmetricProduct(DMatrixRMaj a, DMatrixRMaj b) {
    return Matrices.sym(field.times(a, b));
  }

  @Override
  public DMatrixRMaj metric(DMatrixRMaj u) {
    return Matrices.scale(0.5, spectrum().lyapunov(u));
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
                symmetricProduct(g, field.times(spectrum().lyapunov(u), point()))));
  }

  @Override
  public Optional<DMatrixRMaj> inward(DMatrixRMaj euclideanGradient) {
    return field.inward(point(), euclideanGradient);
  }

  @Override
  public double scale() {
    return 0.5 * Math.sqrt(CommonOps_DDRM.trace(point()));
  }

  DMatrixRMaj exp(DMatrixRMaj u) {
    return field.sandwich(
        Matrices.add(field.identity(u.numRows), 1, spectrum().lyapunov(u)), point());
  }

  /** I + L is the optimal map X^−½ (X^½ Y X^½)^½ X^−½. */
  DMatrixRMaj log(DMatrixRMaj y) {
    DMatrixRMaj middle =
        field.spectrum(field.sandwich(spectrum().apply(Math::sqrt), y)).apply(Curves::root);
    DMatrixRMaj map = field.sandwich(spectrum().apply(value -> 1 / Math.sqrt(value)), middle);
    return Matrices.combine(2, symmetricProduct(map, point()), -2, point());
  }
}
