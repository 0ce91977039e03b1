package org.tangentia.manifolds.internal.positive;

import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;

/** Provides the manifold {@code doubly-stochastic}: the interior of the Birkhoff polytope. */
public final class DoublyStochasticProvider extends ManifoldProvider {
  public DoublyStochasticProvider() {
    super(
        "doubly-stochastic",
        "Positive n x n matrices whose rows and columns sum to 1",
        SizeSettings.SIZE);
  }

  @Override
  public Manifold create(Context context) {
    return Multinomial.stochastic(
        PointShapes.checked(
            context.get(SizeSettings.SIZE),
            context.get(SizeSettings.SIZE),
            context,
            SizeSettings.SIZE),
        true,
        context.backend());
  }
}
