package org.tangentia.manifolds.internal.stiefel;

import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;

/** Provides the manifold {@code generalized-stiefel}. */
public final class GeneralizedStiefelProvider extends ManifoldProvider {
  public GeneralizedStiefelProvider() {
    super("generalized-stiefel", "Matrices with X'BX = I", MassMatrix.MATRIX, SizeSettings.COLUMNS);
  }

  @Override
  public Manifold create(Context context) {
    return StiefelSettings.withMassMatrix(false, context);
  }
}
