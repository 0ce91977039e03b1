package org.tangentia.manifolds.internal.stiefel;

import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Setting;

/** Provides the manifold {@code symplectic-stiefel}. */
public final class SymplecticStiefelProvider extends ManifoldProvider {
  static final Setting<Integer> ROWS = even(SizeSettings.ROWS);
  static final Setting<Integer> COLUMNS = even(SizeSettings.COLUMNS);

  public SymplecticStiefelProvider() {
    super(
        "symplectic-stiefel",
        "Matrices with X'JX = J; if square, the symplectic group",
        ROWS,
        COLUMNS);
  }

  private static Setting<Integer> even(Setting<Integer> size) {
    return Setting.integer(size.key(), size.help())
        .where("even and at least 2", n -> n >= 2 && n % 2 == 0);
  }

  @Override
  public Manifold create(Context context) {
    int columns = SizeSettings.atMost(COLUMNS, ROWS, context);
    return new SymplecticStiefel(
        PointShapes.checked(context.get(ROWS), columns, context, ROWS), context.backend());
  }
}
