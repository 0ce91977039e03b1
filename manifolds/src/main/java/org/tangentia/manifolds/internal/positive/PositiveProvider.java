package org.tangentia.manifolds.internal.positive;

import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;

/** Provides the manifold {@code positive}. */
public final class PositiveProvider extends ManifoldProvider {
  public PositiveProvider() {
    super(
        "positive",
        "Matrices whose entries are all positive",
        SizeSettings.ROWS,
        SizeSettings.COLUMNS.orElse(1));
  }

  @Override
  public Manifold create(Context context) {
    return new PositiveMatrices(
        PointShapes.checked(
            context.get(SizeSettings.ROWS),
            context.get(SizeSettings.COLUMNS),
            context,
            SizeSettings.ROWS));
  }
}
