package org.tangentia.manifolds.internal.spd;

import java.util.List;
import java.util.Set;
import org.tangentia.manifolds.internal.MatrixAlgebra;
import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Shape;

/** Provides the manifold {@code spd}. */
public final class SpdProvider extends ManifoldProvider {
  static final String NAME = "spd";

  private static final Setting<Integer> SIZE =
      Setting.integerAtLeast("size", 1, "the number n of rows and of columns");
  private static final String LOG_EUCLIDEAN = "log-euclidean";
  private static final String LOG_CHOLESKY = "log-cholesky";
  private static final Setting<String> METRIC =
      Setting.choice(
          "metric",
          List.of(
              Spd.EUCLIDEAN,
              Spd.AFFINE_INVARIANT,
              Spd.BURES_WASSERSTEIN,
              LOG_EUCLIDEAN,
              LOG_CHOLESKY),
          "the inner product of tangent vectors");

  public SpdProvider() {
    super(NAME, "Symmetric positive definite matrices", SIZE, METRIC, HpdProvider.UNIT);
  }

  @Override
  public Manifold create(Context context) {
    int n = context.get(SIZE);
    Shape shape = PointShapes.checked(n, n, context, SIZE);
    Backend backend = context.backend();
    String metric = context.get(METRIC);
    Manifold euclidean = new Spd(shape, Spd.EUCLIDEAN, backend);
    Manifold cone =
        switch (metric) {
          case LOG_EUCLIDEAN ->
              FlatCoordinates.on(euclidean, x -> new LogEuclidean(x, backend), backend);
          case LOG_CHOLESKY ->
              FlatCoordinates.on(euclidean, x -> new LogCholesky(x, backend), backend);
          default -> new Spd(shape, metric, backend);
        };
    return context.get(HpdProvider.UNIT)
        ? new UnitDeterminant(
            cone,
            MatrixAlgebra.real(backend),
            !Set.of(Spd.EUCLIDEAN, Spd.BURES_WASSERSTEIN).contains(metric))
        : cone;
  }
}
