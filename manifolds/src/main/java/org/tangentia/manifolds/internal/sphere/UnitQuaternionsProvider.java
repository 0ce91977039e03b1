package org.tangentia.manifolds.internal.sphere;

import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.manifolds.internal.product.PowerProvider;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Shape;

/** Provides the manifold {@code unit-quaternions}: a power of the sphere of rows of four. */
public final class UnitQuaternionsProvider extends ManifoldProvider {
  public UnitQuaternionsProvider() {
    super("unit-quaternions", "Quaternions of norm 1, each as a row of four", SizeSettings.COUNT);
  }

  @Override
  public Manifold create(Context context) {
    return PowerProvider.power(SphereProduct.of(new Shape(1, 4), 1), context, SizeSettings.COUNT);
  }
}
