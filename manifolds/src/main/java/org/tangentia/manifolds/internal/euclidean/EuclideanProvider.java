package org.tangentia.manifolds.internal.euclidean;

import java.util.Optional;
import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Shape;

/** Provides the manifold {@code euclidean}. */
public final class EuclideanProvider extends ManifoldProvider {
  static final String NAME = "euclidean";

  private static final Setting<Integer> ROWS =
      Setting.integerAtLeast("rows", 1, "the number of rows").optional();
  private static final Setting<Integer> COLUMNS =
      Setting.integerAtLeast("columns", 1, "the number of columns").orElse(1);
  private static final Setting<Integer> SIZE =
      Setting.integerAtLeast("size", 1, "the length of a column vector, in place of rows")
          .optional();

  public EuclideanProvider() {
    super(NAME, "All vectors or matrices of one shape: no constraint", ROWS, COLUMNS, SIZE);
  }

  @Override
  public Manifold create(Context context) {
    Optional<Integer> size = context.find(SIZE);
    int columns = context.get(COLUMNS);
    int rows =
        context
            .find(ROWS)
            .or(() -> size)
            .orElseThrow(() -> context.invalid(ROWS, "is required, or size for a column vector"));
    if (size.isPresent() && (size.get() != rows || columns != 1)) {
      throw context.invalid(
          SIZE,
          "asks for a "
              + new Shape(size.get(), 1)
              + " column, but rows and columns ask for "
              + new Shape(rows, columns));
    }
    return LinearSubspace.all(
        PointShapes.checked(rows, columns, context, size.isPresent() ? SIZE : ROWS));
  }
}
