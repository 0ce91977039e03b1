package org.tangentia.manifolds.internal.group;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.manifolds.internal.MatrixAlgebra;
import org.tangentia.manifolds.internal.ScalarFunctions;
import org.tangentia.manifolds.internal.SpectralDecomposition;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;

/**
 * The exponential and logarithmic maps of the rotation group SO(n) and the unitary group U(n): X
 * exp(XᴴU) and X log(XᴴY). Both are computed from Hermitian eigendecompositions.
 */
public record GroupGeodesics(MatrixAlgebra algebra) {
  /**
   * The weight of the skew matrix that is added to K: 45 ε, just above the rounding errors of K.
   */
  private static final double TIE_BREAK = 1e-14;

  /**
   * θ/sin θ has a pole at π. So a plane of rotation whose cos θ is below this, that is θ &gt; 2π/3,
   * is treated as a half turn followed by a rotation by θ − π.
   */
  private static final double HALF_TURN_COSINE = -0.5;

  /** Returns X exp Ω for the skew Ω = XᴴU, by exp Ω = cos S + Ω sinc S with S² = ΩᴴΩ. */
  public DMatrixRMaj exp(DMatrixRMaj x, DMatrixRMaj u) {
    SpectralDecomposition squares = algebra.eigendecompose(algebra.adjointTimes(u, u));
    return Matrices.add(
        algebra.times(x, squares.apply(t -> Math.cos(ScalarFunctions.clampedSqrt(t)))),
        1,
        algebra.times(u, squares.apply(t -> ScalarFunctions.sinc(ScalarFunctions.clampedSqrt(t)))));
  }

  /**
   * Returns X log R for R = XᴴY. With the angles of rotation Θ, the Hermitian part of R is cos Θ
   * and its skew part K has the singular values sin Θ. So log R = K Θ/sin Θ.
   */
  public DMatrixRMaj log(DMatrixRMaj x, DMatrixRMaj y) {
    Backend backend = algebra.backend();
    DMatrixRMaj r = algebra.embed(algebra.adjointTimes(x, y));
    DMatrixRMaj k = MatrixAlgebra.skew(r);
    Backend.Eigen eigen = backend.eigen(Matrices.sym(r));
    int n = r.numRows;
    double[] cosines = eigen.values().data;
    // Each plane has its cosine twice, so the count is rounded down to an even one.
    int nearHalfTurn =
        (int) Arrays.stream(cosines, 0, n).filter(cosine -> cosine < HALF_TURN_COSINE).count()
            / 2
            * 2;
    double[] factors = new double[n];
    Arrays.setAll(
        factors,
        i ->
            i < nearHalfTurn
                ? -ScalarFunctions.angleOverSine(-cosines[i])
                : ScalarFunctions.angleOverSine(cosines[i]));
    DMatrixRMaj v = eigen.vectors();
    DMatrixRMaj log =
        backend.multiply(k, backend.multiplyTransposeB(Matrices.scaleColumns(v, factors), v));
    if (nearHalfTurn > 0) {
      DMatrixRMaj planes = CommonOps_DDRM.extract(v, 0, n, 0, nearHalfTurn);
      log =
          backend.multiplyAdd(
              Math.PI, planes, backend.multiplyTransposeB(quarterTurn(k, planes), planes), log);
    }
    return algebra.times(x, algebra.extract(MatrixAlgebra.skew(log)));
  }

  /**
   * Returns the rotation by π/2 within the given planes that has the sense of K, as the polar
   * factor of K there. At θ = π, K is 0 and either sense is right, so a small fixed skew matrix is
   * added to choose one.
   */
  private DMatrixRMaj quarterTurn(DMatrixRMaj k, DMatrixRMaj planes) {
    Backend backend = algebra.backend();
    DMatrixRMaj arbitrary =
        MatrixAlgebra.skew(
            algebra.embed(algebra.extract(MatrixAlgebra.fixedGaussian(Shape.of(k)))));
    DMatrixRMaj restricted =
        backend.multiplyTransposeA(
            planes, backend.multiply(Matrices.add(k, TIE_BREAK, arbitrary), planes));
    return algebra.orthogonalPolarFactor(
        MatrixAlgebra.skew(algebra.orthogonalPolarFactor(MatrixAlgebra.skew(restricted))));
  }
}
