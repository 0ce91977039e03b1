package org.tangentia.manifolds.internal.spd;

import java.util.List;
import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Setting;

/** Provides the manifold {@code spd}. */
public final class SpdProvider extends ManifoldProvider {
  static final String NAME = "spd";

  private static final Setting<Integer> SIZE =
      Setting.integerAtLeast("size", 1, "the number n of rows and of columns");
  private static final Setting<String> METRIC =
      Setting.choice(
          "metric",
          List.of("euclidean", Spd.AFFINE_INVARIANT, Spd.BURES_WASSERSTEIN),
          "the inner product at X: tr(U V), tr(inv(X) U inv(X) V), or tr(L V)/2 with XL + LX = U");

  public SpdProvider() {
    super(NAME, "Symmetric positive definite matrices", SIZE, METRIC);
  }

  @Override
  public Manifold create(Context context) {
    int n = context.get(SIZE);
    return new Spd(
        PointShapes.checked(n, n, context, SIZE), context.get(METRIC), context.backend());
  }
}
