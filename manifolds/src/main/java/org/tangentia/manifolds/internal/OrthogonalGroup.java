package org.tangentia.manifolds.internal;

import java.util.Arrays;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;

/** The geodesics of the rotations and of the unitary matrices: X exp(XᴴU), and X log(XᴴY). */
record OrthogonalGroup(Field field) {
  /** Planes with a cosine below this are turned by π first, since θ/sin θ has a pole there. */
  private static final double FAR = -0.5;

  /** exp Ω = cos S + Ω sinc S, with S² = ΩᴴΩ. */
  DMatrixRMaj exp(DMatrixRMaj x, DMatrixRMaj u) {
    Spectrum squares = field.spectrum(field.adjointTimes(u, u));
    return Matrices.add(
        field.times(x, squares.apply(t -> Math.cos(Curves.root(t)))),
        1,
        field.times(u, squares.apply(t -> Curves.sinc(Curves.root(t)))));
  }

  /** R = cos Θ + K with a skew K of size sin Θ, so log R = K Θ/sin Θ. */
  DMatrixRMaj log(DMatrixRMaj x, DMatrixRMaj y) {
    Backend backend = field.backend();
    DMatrixRMaj r = field.embed(field.adjointTimes(x, y));
    DMatrixRMaj k = skew(r);
    Backend.Eigen eigen = backend.eigen(Matrices.sym(r));
    int n = r.numRows;
    double[] cosines = eigen.values().data;
    int far = (int) Arrays.stream(cosines, 0, n).filter(cosine -> cosine < FAR).count() / 2 * 2;
    double[] factors = new double[n];
    Arrays.setAll(
        factors,
        i -> i < far ? -Curves.angleOverSine(-cosines[i]) : Curves.angleOverSine(cosines[i]));
    DMatrixRMaj v = eigen.vectors();
    DMatrixRMaj log =
        backend.multiply(k, backend.multiplyTransposeB(Matrices.scaleColumns(v, factors), v));
    if (far > 0) {
      DMatrixRMaj planes = CommonOps_DDRM.extract(v, 0, n, 0, far);
      log =
          backend.multiplyAdd(
              Math.PI, planes, backend.multiplyTransposeB(quarterTurn(k, planes), planes), log);
    }
    return field.times(x, field.extract(skew(log)));
  }

  /** Returns K's direction within the far planes. Where K is 0, any quarter turn there does. */
  private DMatrixRMaj quarterTurn(DMatrixRMaj k, DMatrixRMaj planes) {
    Backend backend = field.backend();
    DMatrixRMaj any =
        skew(field.embed(field.extract(Matrices.gaussian(Shape.of(k), new Random(1)))));
    DMatrixRMaj within =
        backend.multiplyTransposeA(planes, backend.multiply(Matrices.add(k, 1e-14, any), planes));
    return field.orthogonalFactor(skew(field.orthogonalFactor(skew(within))));
  }

  private static DMatrixRMaj skew(DMatrixRMaj a) {
    return Matrices.combine(0.5, a, -0.5, CommonOps_DDRM.transpose(a, null));
  }
}
