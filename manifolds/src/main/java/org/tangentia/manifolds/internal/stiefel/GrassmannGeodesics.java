package org.tangentia.manifolds.internal.stiefel;

import org.ejml.data.DMatrixRMaj;
import org.tangentia.manifolds.internal.MatrixAlgebra;
import org.tangentia.manifolds.internal.ScalarFunctions;
import org.tangentia.manifolds.internal.SpectralDecomposition;
import org.tangentia.spi.Matrices;

/** The geodesics of the Grassmann manifold, for a positive definite B. */
record GrassmannGeodesics(GeneralizedStiefel manifold) {
  /** The exponential map: X cos S + U sinc S, with S² = UᴴBU. */
  DMatrixRMaj exp(DMatrixRMaj x, DMatrixRMaj u) {
    MatrixAlgebra algebra = manifold.algebra();
    SpectralDecomposition squares = algebra.eigendecompose(manifold.gram(u));
    return manifold.projectPoint(
        Matrices.add(
            algebra.times(x, squares.apply(t -> Math.cos(ScalarFunctions.clampedSqrt(t)))),
            1,
            algebra.times(
                u, squares.apply(t -> ScalarFunctions.sinc(ScalarFunctions.clampedSqrt(t))))));
  }

  /**
   * The logarithmic map. Y is first aligned with X by the orthogonal Procrustes solution, so that
   * XᴴBY = cos Θ for the principal angles Θ. The logarithm is then (Y − X cos Θ) Θ/sin Θ.
   */
  DMatrixRMaj log(DMatrixRMaj x, DMatrixRMaj y) {
    MatrixAlgebra algebra = manifold.algebra();
    DMatrixRMaj bx = manifold.mass().times(x);
    DMatrixRMaj aligned = algebra.times(y, algebra.unitaryPolarFactor(algebra.adjointTimes(y, bx)));
    DMatrixRMaj cosines = algebra.adjointTimes(bx, aligned);
    return algebra.times(
        algebra.minusProduct(aligned, x, cosines),
        algebra.eigendecompose(cosines).apply(ScalarFunctions::angleOverSine));
  }
}
