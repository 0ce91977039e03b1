package org.tangentia.manifolds.internal.sphere;

import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.manifolds.internal.euclidean.LinearSubspace;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Shape;

/** Provides the manifold {@code matrix-sphere}. */
public final class MatrixSphereProvider extends ManifoldProvider {
  private static final Setting<Boolean> SYMMETRIC =
      Setting.flag("symmetric", "take only the symmetric matrices").orElse(false);

  public MatrixSphereProvider() {
    super(
        "matrix-sphere",
        "Matrices of Frobenius norm 1",
        SizeSettings.ROWS,
        SizeSettings.COLUMNS,
        SYMMETRIC);
  }

  @Override
  public Manifold create(Context context) {
    Shape shape =
        PointShapes.checked(
            context.get(SizeSettings.ROWS),
            context.get(SizeSettings.COLUMNS),
            context,
            SizeSettings.ROWS);
    if (!context.get(SYMMETRIC)) {
      return SphereProduct.of(shape, 1);
    }
    if (shape.rows() != shape.columns()) {
      throw context.invalid(SYMMETRIC, "needs square matrices, not " + shape);
    }
    return SphereProduct.within(LinearSubspace.symmetric(shape));
  }
}
