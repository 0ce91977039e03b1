package org.tangentia.manifolds.internal.stiefel;

import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;

/** Provides the manifold {@code generalized-grassmann}. */
public final class GeneralizedGrassmannProvider extends ManifoldProvider {
  public GeneralizedGrassmannProvider() {
    super(
        "generalized-grassmann",
        "Subspaces, each as a matrix with X'BX = I",
        MassMatrix.MATRIX,
        SizeSettings.COLUMNS);
  }

  @Override
  public Manifold create(Context context) {
    return StiefelSettings.withMassMatrix(true, context);
  }
}
