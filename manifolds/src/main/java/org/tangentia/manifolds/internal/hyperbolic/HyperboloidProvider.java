package org.tangentia.manifolds.internal.hyperbolic;

import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;

/** Provides the manifold {@code hyperboloid}. */
public final class HyperboloidProvider extends ManifoldProvider {
  public HyperboloidProvider() {
    super(
        "hyperboloid",
        "Hyperbolic space of dimension n, as vectors of n + 1 entries with time first",
        SizeSettings.SIZE);
  }

  @Override
  public Manifold create(Context context) {
    return new Hyperboloid(
        PointShapes.checked(context.get(SizeSettings.SIZE) + 1L, 1, context, SizeSettings.SIZE));
  }
}
