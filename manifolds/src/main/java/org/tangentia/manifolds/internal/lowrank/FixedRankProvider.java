package org.tangentia.manifolds.internal.lowrank;

import java.util.Map;
import java.util.TreeMap;
import org.tangentia.manifolds.internal.MatrixAlgebra;
import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Blocks;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Shape;

/** Provides the manifold {@code fixed-rank}. */
public final class FixedRankProvider extends ManifoldProvider {
  public FixedRankProvider() {
    super(
        "fixed-rank",
        "Matrices LR' of rank k, as the factor L stacked on R",
        SizeSettings.ROWS,
        SizeSettings.COLUMNS,
        SizeSettings.RANK);
  }

  @Override
  public Manifold create(Context context) {
    int rows = context.get(SizeSettings.ROWS);
    int columns = context.get(SizeSettings.COLUMNS);
    int k = SizeSettings.rankOfMatrix(context);
    PointShapes.checked((long) rows + columns, k, context, SizeSettings.RANK);
    return new FixedRank(
        new Blocks(
            new TreeMap<>(Map.of("left", new Shape(rows, k), "right", new Shape(columns, k)))),
        MatrixAlgebra.real(context.backend()));
  }
}
