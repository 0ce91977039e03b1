package org.tangentia.manifolds.internal.tensor;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Setting;

/** Provides the manifold {@code tucker}. */
public final class TuckerProvider extends ManifoldProvider {
  private static final String CORE = "core";

  private static final Setting<DMatrixRMaj> RANKS =
      SizeSettings.wholeNumbers("ranks", "the rank along each axis");

  public TuckerProvider() {
    super(
        "tucker",
        "Tensors of fixed multilinear rank, as a core and a factor for each axis",
        TensorSettings.SIZES,
        RANKS);
  }

  @Override
  public Manifold create(Context context) {
    List<Integer> sizes = TensorSettings.sizes(context);
    return TensorTree.of(
        star(sizes, TensorSettings.ranks(RANKS, sizes.size(), context), k -> "factor" + (k + 1)),
        context,
        RANKS);
  }

  /**
   * Returns the core and the factors. The core has a row for each index of its first axis. Along a
   * row, the second axis runs fastest, as in MATLAB.
   */
  static List<TensorTree.Factor> star(
      List<Integer> sizes, List<Integer> ranks, IntFunction<String> names) {
    int order = sizes.size();
    IntUnaryOperator axisInCore = k -> (order - k) % order;
    Axes core =
        new Axes(
            IntStream.range(0, order).mapToObj(k -> ranks.get(axisInCore.applyAsInt(k))).toList());
    List<TensorTree.Factor> factors = new ArrayList<>();
    factors.add(new TensorTree.Factor(CORE, core, (int) (core.entries() / ranks.get(0)), 0, "", 0));
    for (int k = 0; k < order; k++) {
      factors.add(
          new TensorTree.Factor(
              names.apply(k),
              new Axes(List.of(sizes.get(k), ranks.get(k))),
              ranks.get(k),
              0,
              CORE,
              axisInCore.applyAsInt(k)));
    }
    return factors;
  }
}
