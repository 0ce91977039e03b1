package org.tangentia.manifolds.internal.stiefel;

import org.tangentia.manifolds.internal.MatrixAlgebra;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;

/**
 * Provides the manifold {@code unitary}: the group U(n), which is the square complex Stiefel
 * manifold.
 */
public final class UnitaryProvider extends ManifoldProvider {
  public UnitaryProvider() {
    super("unitary", "Unitary n x n matrices", SizeSettings.SIZE);
  }

  @Override
  public Manifold create(Context context) {
    MatrixAlgebra algebra = MatrixAlgebra.complex(context.backend());
    return new GeneralizedStiefel(
        algebra,
        algebra.shape(
            context.get(SizeSettings.SIZE),
            context.get(SizeSettings.SIZE),
            context,
            SizeSettings.SIZE),
        false,
        MassMatrix.IDENTITY);
  }
}
