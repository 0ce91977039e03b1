package org.tangentia.manifolds.internal.spd;

import java.util.Optional;
import java.util.function.BinaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.manifolds.internal.BasisBuilder;
import org.tangentia.manifolds.internal.MatrixAlgebra;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/**
 * What the tangent spaces at a real or complex positive definite X = RᴴR share in every metric.
 *
 * @param factored the real representation of X, whose Cholesky factor is that of R
 */
record DefiniteCone(MatrixAlgebra algebra, SpdPoint factored) {
  /**
   * The basis is dense. At this dimension it has two million entries, and they grow as its square.
   */
  private static final int MOST_DIMENSIONS = 1000;

  /**
   * Returns the map (U, ∇²f[U]) ↦ herm(∇²f[U] + X⁻¹U herm(∇f)), the Hessian of f ∘ Rₓ for every
   * retraction with γ''(0) = UX⁻¹U. X⁻¹U comes from triangular solves, since a product with X⁻¹
   * would lose what U holds along the large eigenvalues of an ill-conditioned X.
   */
  BinaryOperator<DMatrixRMaj> pullbackHessian(DMatrixRMaj euclideanGradient) {
    Backend backend = algebra.backend();
    DMatrixRMaj g = algebra.hermitian(euclideanGradient);
    return (u, product) -> {
      DMatrixRMaj r = factored.factor();
      DMatrixRMaj quotient =
          backend.solveUpper(r, backend.solveUpperTransposed(r, algebra.embed(u)));
      return algebra.hermitian(
          Matrices.add(product, 1, algebra.times(algebra.extract(quotient), g)));
    };
  }

  /**
   * Returns the vectors RᴴER, for an orthonormal basis of the Hermitian matrices E. They are
   * orthonormal in the affine-invariant metric, so each changes X by about its own size in the
   * directions that it moves.
   *
   * @param traceless whether to keep to tr E = 0, which holds the determinant fixed
   */
  Optional<DMatrixSparseCSC> basis(DMatrixRMaj x, boolean traceless) {
    int n = x.numRows;
    if (algebra.hermitianDimension(n) > MOST_DIMENSIONS) {
      return Optional.empty();
    }
    BasisBuilder basis = new BasisBuilder(x);
    int d = algebra.doublesPerEntry();
    DMatrixRMaj later = x.createLike();
    for (int i = n - 1; i >= 0; i--) {
      DMatrixRMaj diagonal = outerProduct(d * i, d * i);
      int k = n - 1 - i;
      if (!traceless) {
        basis.add(diagonal);
      } else if (k > 0) {
        // Helmert's contrast of entry i of E's diagonal with the k later ones. The last rows of R
        // are the small ones as a rule, and so they get vectors of their own size.
        double length = Math.sqrt(k * (k + 1.0));
        basis.add(Matrices.combine(k / length, diagonal, -1 / length, later));
      }
      CommonOps_DDRM.addEquals(later, diagonal);
      for (int row = d * (i + 1); row < d * n; row++) {
        basis.add(Matrices.scale(Math.sqrt(2), outerProduct(d * i, row)));
      }
    }
    return basis.build();
  }

  /**
   * Returns herm(aᴴb) for two rows of the real representation of R. For a complex R, each of its
   * rows is followed there by √−1 times that row.
   */
  private DMatrixRMaj outerProduct(int a, int b) {
    DMatrixRMaj r = factored.factor();
    return algebra.hermitian(
        algebra.adjointTimes(
            CommonOps_DDRM.extractRow(r, a, null), CommonOps_DDRM.extractRow(r, b, null)));
  }
}
