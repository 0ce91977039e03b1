package org.tangentia.manifolds.internal.stiefel;

import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;

/** Provides the manifold {@code symplectic-grassmann}. */
public final class SymplecticGrassmannProvider extends ManifoldProvider {
  public SymplecticGrassmannProvider() {
    super(
        "symplectic-grassmann",
        "Symplectic subspaces, each as a matrix with X'JX = J",
        SymplecticStiefelProvider.ROWS,
        SymplecticStiefelProvider.COLUMNS);
  }

  @Override
  public Manifold create(Context context) {
    return SymplecticGrassmann.of(
        new SymplecticStiefelProvider().create(context), context.backend());
  }
}
