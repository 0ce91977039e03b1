package org.tangentia.manifolds.internal.spd;

import org.tangentia.manifolds.internal.MatrixAlgebra;
import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Shape;

/** Provides the manifold {@code definite-simplex}. */
public final class DefiniteSimplexProvider extends ManifoldProvider {
  private static final Setting<Integer> COUNT =
      Setting.integerAtLeast("count", 2, "the number of matrices");
  private static final Setting<Boolean> COMPLEX =
      Setting.flag("complex", "take Hermitian matrices").orElse(false);

  public DefiniteSimplexProvider() {
    super(
        "definite-simplex",
        "A stack of positive definite matrices that sum to I",
        SizeSettings.SIZE,
        COUNT,
        COMPLEX);
  }

  @Override
  public Manifold create(Context context) {
    MatrixAlgebra algebra = new MatrixAlgebra(context.get(COMPLEX) ? 2 : 1, context.backend());
    int n = context.get(SizeSettings.SIZE);
    Shape each = algebra.shape(n, n, context, SizeSettings.SIZE);
    PointShapes.checked((long) context.get(COUNT) * n, each.columns(), context, COUNT);
    return DefiniteSlice.of(algebra, each, context.get(COUNT), false);
  }
}
