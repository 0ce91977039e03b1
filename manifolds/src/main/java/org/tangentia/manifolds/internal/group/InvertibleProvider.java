package org.tangentia.manifolds.internal.group;

import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.manifolds.internal.euclidean.LinearSubspace;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;

/** Provides the manifold {@code invertible}: the general linear group. */
public final class InvertibleProvider extends ManifoldProvider {
  public InvertibleProvider() {
    super("invertible", "Invertible n x n matrices", SizeSettings.SIZE);
  }

  @Override
  public Manifold create(Context context) {
    int n = context.get(SizeSettings.SIZE);
    return new Invertible(
        LinearSubspace.all(PointShapes.checked(n, n, context, SizeSettings.SIZE)),
        context.backend());
  }
}
