package org.tangentia.manifolds.internal.positive;

import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;

/**
 * Provides the manifold {@code simplex}: a product of open probability simplices, one for each
 * column.
 */
public final class SimplexProvider extends ManifoldProvider {
  public SimplexProvider() {
    super(
        "simplex",
        "Columns of n positive numbers that sum to 1",
        SizeSettings.SIZE,
        SizeSettings.COLUMNS.orElse(1));
  }

  @Override
  public Manifold create(Context context) {
    return Multinomial.stochastic(
        PointShapes.checked(
            context.get(SizeSettings.SIZE),
            context.get(SizeSettings.COLUMNS),
            context,
            SizeSettings.SIZE),
        false,
        context.backend());
  }
}
