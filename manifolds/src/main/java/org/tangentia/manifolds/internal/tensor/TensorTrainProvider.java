package org.tangentia.manifolds.internal.tensor;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Setting;

/**
 * Provides the manifold {@code tensor-train}. Each core is a stack with one matrix for each index
 * of its axis, and an entry of the tensor is the product of those matrices.
 */
public final class TensorTrainProvider extends ManifoldProvider {
  private static final Setting<DMatrixRMaj> RANKS =
      SizeSettings.wholeNumbers("ranks", "the rank between each two neighbouring axes");

  public TensorTrainProvider() {
    super(
        "tensor-train",
        "Tensors whose entries are products core1{i} * core2{j} * ...",
        TensorSettings.SIZES,
        RANKS);
  }

  @Override
  public Manifold create(Context context) {
    List<Integer> sizes = TensorSettings.sizes(context);
    int order = sizes.size();
    List<Integer> ranks = SizeSettings.list(RANKS, context);
    // Many programs also list the rank 1 at both ends.
    if (ranks.size() != order + 1 || ranks.get(0) != 1 || ranks.get(order) != 1) {
      ranks = new ArrayList<>(TensorSettings.ranks(RANKS, order - 1, context));
      ranks.add(0, 1);
      ranks.add(1);
    }
    List<TensorTree.Factor> cores = new ArrayList<>();
    for (int k = 0; k < order; k++) {
      cores.add(
          new TensorTree.Factor(
              "core" + (k + 1),
              new Axes(List.of(sizes.get(k), ranks.get(k), ranks.get(k + 1))),
              ranks.get(k + 1),
              sizes.get(k),
              k + 1 < order ? "core" + (k + 2) : "",
              1));
    }
    return TensorTree.of(cores, context, RANKS);
  }
}
