package org.tangentia.manifolds.internal.hyperbolic;

import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;

/** Provides the manifold {@code poincare-ball}. */
public final class PoincareBallProvider extends ManifoldProvider {
  public PoincareBallProvider() {
    super(
        "poincare-ball",
        "Hyperbolic space of dimension n, as vectors of norm less than 1",
        SizeSettings.SIZE);
  }

  @Override
  public Manifold create(Context context) {
    return new PoincareBall(
        PointShapes.checked(context.get(SizeSettings.SIZE), 1, context, SizeSettings.SIZE));
  }
}
