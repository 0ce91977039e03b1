package org.tangentia.manifolds.internal.group;

import java.util.Map;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.manifolds.internal.euclidean.LinearSubspace;
import org.tangentia.manifolds.internal.product.ProductManifold;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Shape;

/** Provides the manifold {@code rigid-motions}: SE(n) as the Riemannian product SO(n) × Rⁿ. */
public final class RigidMotionsProvider extends ManifoldProvider {
  public RigidMotionsProvider() {
    super(
        "rigid-motions",
        "SE(n): the stacked rotations, and below them a row for each translation",
        SizeSettings.SIZE,
        SizeSettings.COUNT);
  }

  @Override
  public Manifold create(Context context) {
    Rotations rotations = Rotations.of(context);
    return ProductManifold.of(
        Map.of(
            "rotation",
            rotations,
            "translation",
            LinearSubspace.all(new Shape(rotations.count(), rotations.n()))));
  }
}
