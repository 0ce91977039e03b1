package org.tangentia.manifolds.internal.tensor;

import java.util.List;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;

/** Provides the manifold {@code embedded-fixed-rank}: the Tucker format with two axes. */
public final class EmbeddedFixedRankProvider extends ManifoldProvider {
  public EmbeddedFixedRankProvider() {
    super(
        "embedded-fixed-rank",
        "Matrices left * core * right' of rank k, with the Frobenius metric",
        SizeSettings.ROWS,
        SizeSettings.COLUMNS,
        SizeSettings.RANK);
  }

  @Override
  public Manifold create(Context context) {
    int rows = context.get(SizeSettings.ROWS);
    int columns = context.get(SizeSettings.COLUMNS);
    int rank = SizeSettings.rankOfMatrix(context);
    return TensorTree.of(
        TuckerProvider.star(
            List.of(rows, columns), List.of(rank, rank), List.of("left", "right")::get),
        context,
        SizeSettings.RANK);
  }
}
