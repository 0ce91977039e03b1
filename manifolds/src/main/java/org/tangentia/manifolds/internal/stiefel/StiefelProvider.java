package org.tangentia.manifolds.internal.stiefel;

import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Shape;

/** Provides the manifold {@code stiefel}. */
public final class StiefelProvider extends ManifoldProvider {
  static final String NAME = "stiefel";

  private static final Setting<Integer> ROWS =
      Setting.integerAtLeast("rows", 1, "the length n of each column");
  private static final Setting<Integer> COLUMNS =
      Setting.integerAtLeast("columns", 1, "the number r of orthonormal columns, at most rows");

  public StiefelProvider() {
    super(NAME, "Matrices with orthonormal columns", ROWS, COLUMNS);
  }

  @Override
  public Manifold create(Context context) {
    int rows = context.get(ROWS);
    int columns = context.get(COLUMNS);
    if (columns > rows) {
      throw context.invalid(
          COLUMNS,
          "must not exceed rows ("
              + rows
              + "): no "
              + columns
              + " columns of that length are orthonormal");
    }
    Shape shape = PointShapes.checked(rows, columns, context, ROWS);
    if (columns == rows) {
      context.note(
          "A square Stiefel manifold has two separate parts: the start fixes the determinant's sign.");
    }
    return new Stiefel(shape, context.backend());
  }
}
