package org.tangentia.manifolds.internal.euclidean;

import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;

/** Provides the manifold {@code symmetric}. */
public final class SymmetricProvider extends ManifoldProvider {
  public SymmetricProvider() {
    super("symmetric", "Symmetric n x n matrices", SizeSettings.SIZE);
  }

  @Override
  public Manifold create(Context context) {
    int n = context.get(SizeSettings.SIZE);
    return LinearSubspace.symmetric(PointShapes.checked(n, n, context, SizeSettings.SIZE));
  }
}
