package org.tangentia.manifolds.internal.stiefel;

import org.tangentia.manifolds.internal.MatrixAlgebra;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;

/** Provides the manifold {@code complex-stiefel}. */
public final class ComplexStiefelProvider extends ManifoldProvider {
  public ComplexStiefelProvider() {
    super(
        "complex-stiefel",
        "Complex matrices with orthonormal columns",
        SizeSettings.ROWS,
        SizeSettings.COLUMNS);
  }

  @Override
  public Manifold create(Context context) {
    return StiefelSettings.standard(MatrixAlgebra.complex(context.backend()), false, context);
  }
}
