package org.tangentia.manifolds.internal.spd;

import org.tangentia.manifolds.internal.MatrixAlgebra;
import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;

/** Provides the manifold {@code correlation}. */
public final class CorrelationProvider extends ManifoldProvider {
  public CorrelationProvider() {
    super("correlation", "Positive definite matrices with a unit diagonal", SizeSettings.SIZE);
  }

  @Override
  public Manifold create(Context context) {
    int n = context.get(SizeSettings.SIZE);
    return DefiniteSlice.of(
        MatrixAlgebra.real(context.backend()),
        PointShapes.checked(n, n, context, SizeSettings.SIZE),
        1,
        true);
  }
}
