package org.tangentia.manifolds.internal.euclidean;

import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.manifolds.internal.product.PowerProvider;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Shape;

/** Provides the manifold {@code angles}. */
public final class AnglesProvider extends ManifoldProvider {
  public AnglesProvider() {
    super("angles", "Vectors of n angles in radians, from -pi to pi", SizeSettings.SIZE);
  }

  @Override
  public Manifold create(Context context) {
    return PowerProvider.power(
        new Angles(LinearSubspace.all(new Shape(1, 1))), context, SizeSettings.SIZE);
  }
}
