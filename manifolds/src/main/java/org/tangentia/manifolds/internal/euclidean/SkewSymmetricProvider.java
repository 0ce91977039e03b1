package org.tangentia.manifolds.internal.euclidean;

import org.tangentia.manifolds.internal.MatrixAlgebra;
import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;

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
        MatrixAlgebra::skew,
        x -> LinearSubspace.mirroredEntries(x, -1));
  }
}
