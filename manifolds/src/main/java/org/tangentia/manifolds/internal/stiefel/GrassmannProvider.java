package org.tangentia.manifolds.internal.stiefel;

import org.tangentia.manifolds.internal.MatrixAlgebra;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;

/**
 * Provides the manifold {@code grassmann}: the subspaces of Rⁿ of one dimension, as the quotient of
 * {@link GeneralizedStiefel}.
 */
public final class GrassmannProvider extends ManifoldProvider {
  public GrassmannProvider() {
    super(
        "grassmann",
        "Subspaces, each as a matrix with orthonormal columns",
        SizeSettings.ROWS,
        SizeSettings.COLUMNS);
  }

  @Override
  public Manifold create(Context context) {
    return StiefelSettings.standard(MatrixAlgebra.real(context.backend()), true, context);
  }
}
