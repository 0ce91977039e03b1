package org.tangentia.manifolds.internal.positive;

import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;

/** Provides the manifold {@code symmetric-stochastic}. */
public final class SymmetricStochasticProvider extends ManifoldProvider {
  public SymmetricStochasticProvider() {
    super(
        "symmetric-stochastic",
        "Symmetric positive n x n matrices whose rows sum to 1",
        SizeSettings.SIZE);
  }

  @Override
  public Manifold create(Context context) {
    int n = context.get(SizeSettings.SIZE);
    return new SymmetricStochastic(
        Multinomial.stochastic(
            PointShapes.checked(n, n, context, SizeSettings.SIZE), true, context.backend()));
  }
}
