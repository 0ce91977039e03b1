package org.tangentia.manifolds.internal.euclidean;

import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Matrices;

/** Provides the manifold {@code skew-symmetric}. */
public final class SkewSymmetricProvider extends ManifoldProvider {
  public SkewSymmetricProvider() {
    super("skew-symmetric", "Skew-symmetric n x n matrices", SizeSettings.SIZE);
  }

  @Override
  public Manifold create(Context context) {
    int n = context.get(SizeSettings.SIZE);
    return new LinearSubspace(
        PointShapes.checked(n, n, context, SizeSettings.SIZE),
        n * (n - 1L) / 2,
        z -> Matrices.combine(0.5, z, -0.5, CommonOps_DDRM.transpose(z, null)),
        x -> LinearSubspace.mirroredEntries(x, -1));
  }
}
