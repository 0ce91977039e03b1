package org.example.geometry;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Shape;

/** The points with Σ (xᵢ/aᵢ)² = 1. The normal at x is x/a², entry by entry. */
public final class Ellipsoid extends ManifoldProvider {
  private static final Setting<DMatrixRMaj> AXES =
      Setting.vector("axes", "the semi-axes")
          .where("positive", a -> CommonOps_DDRM.elementMin(a) > 0);

  public Ellipsoid() {
    super("ellipsoid", "The surface of an ellipsoid with given semi-axes", AXES);
  }

  @Override
  public Manifold create(Context context) {
    DMatrixRMaj axes = context.get(AXES);
    return Manifold.of(
        Shape.of(axes),
        axes.numRows - 1,
        (x, z) -> {
          DMatrixRMaj n = divide(divide(x, axes), axes);
          return Matrices.add(z, -Matrices.dot(n, z) / Matrices.dot(n, n), n);
        },
        y -> Matrices.scale(1 / Matrices.norm(divide(y, axes)), y));
  }

  private static DMatrixRMaj divide(DMatrixRMaj a, DMatrixRMaj b) {
    return CommonOps_DDRM.elementDiv(a, b, null);
  }
}
