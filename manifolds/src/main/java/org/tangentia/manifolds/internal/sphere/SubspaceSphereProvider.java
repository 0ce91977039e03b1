package org.tangentia.manifolds.internal.sphere;

import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.manifolds.internal.euclidean.LinearSubspace;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Setting;

/** Provides the manifold {@code subspace-sphere}. */
public final class SubspaceSphereProvider extends ManifoldProvider {
  private static final Setting<DMatrix> SPAN =
      Setting.matrix("span", "columns that span the subspace; they may be dependent");
  private static final Setting<Boolean> COMPLEMENT =
      Setting.flag("complement", "take the vectors orthogonal to the subspace instead")
          .orElse(false);

  public SubspaceSphereProvider() {
    super(
        "subspace-sphere",
        "Unit vectors within a subspace, or within its complement",
        SPAN,
        COMPLEMENT);
  }

  @Override
  public Manifold create(Context context) {
    Backend backend = context.backend();
    DMatrixRMaj q = LinearSubspace.span(backend.svd(new DMatrixRMaj(context.get(SPAN))));
    LinearSubspace space = LinearSubspace.ofSpan(q, context.get(COMPLEMENT), 1, backend);
    if (space.dimension() == 0) {
      throw context.invalid(SPAN, "has rank " + q.numCols + ", which leaves no unit vector");
    }
    return SphereProduct.within(space);
  }
}
