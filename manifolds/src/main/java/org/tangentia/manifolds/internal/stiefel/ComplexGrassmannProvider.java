package org.tangentia.manifolds.internal.stiefel;

import org.tangentia.manifolds.internal.MatrixAlgebra;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;

/**
 * Provides the manifold {@code complex-grassmann}: the subspaces of Cⁿ of one dimension, as the
 * quotient of {@link GeneralizedStiefel}.
 */
public final class ComplexGrassmannProvider extends ManifoldProvider {
  public ComplexGrassmannProvider() {
    super(
        "complex-grassmann",
        "Complex subspaces, each as a matrix with orthonormal columns",
        SizeSettings.ROWS,
        SizeSettings.COLUMNS);
  }

  @Override
  public Manifold create(Context context) {
    return StiefelSettings.standard(MatrixAlgebra.complex(context.backend()), true, context);
  }
}
