package org.tangentia.manifolds.internal.group;

import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;

/** Provides the manifold {@code rotations}. */
public final class RotationsProvider extends ManifoldProvider {
  public RotationsProvider() {
    super(
        "rotations",
        "SO(n): orthogonal n x n matrices with determinant 1, stacked",
        SizeSettings.SIZE,
        SizeSettings.COUNT);
  }

  @Override
  public Manifold create(Context context) {
    return Rotations.of(context);
  }
}
