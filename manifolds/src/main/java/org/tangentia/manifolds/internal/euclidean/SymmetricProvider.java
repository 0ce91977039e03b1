package org.tangentia.manifolds.internal.euclidean;

import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Matrices;

/** Provides the manifold {@code symmetric}. */
public final class SymmetricProvider extends ManifoldProvider {
  public SymmetricProvider() {
    super("symmetric", "Symmetric n x n matrices", SizeSettings.SIZE);
  }

  @Override
  public Manifold create(Context context) {
    int n = context.get(SizeSettings.SIZE);
    return new LinearSubspace(
        PointShapes.checked(n, n, context, SizeSettings.SIZE),
        n * (n + 1L) / 2,
        Matrices::sym,
        x -> LinearSubspace.mirroredEntries(x, 1));
  }
}
