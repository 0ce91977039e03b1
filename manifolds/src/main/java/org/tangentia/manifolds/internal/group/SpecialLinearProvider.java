package org.tangentia.manifolds.internal.group;

import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;

/** Provides the manifold {@code special-linear}. */
public final class SpecialLinearProvider extends ManifoldProvider {
  public SpecialLinearProvider() {
    super("special-linear", "SL(n): n x n matrices with determinant 1", SizeSettings.SIZE);
  }

  @Override
  public Manifold create(Context context) {
    int n = context.get(SizeSettings.SIZE);
    return new SpecialLinear(
        PointShapes.checked(n, n, context, SizeSettings.SIZE), context.backend());
  }
}
