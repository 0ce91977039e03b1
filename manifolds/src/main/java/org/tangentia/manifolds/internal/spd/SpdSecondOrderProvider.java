package org.tangentia.manifolds.internal.spd;

import org.tangentia.spi.Context;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.RetractionProvider;

/** Provides the retraction {@code second-order} of the manifold {@code spd}. */
public final class SpdSecondOrderProvider extends RetractionProvider {

  public SpdSecondOrderProvider() {
    super(SpdProvider.NAME, "second-order", "X + P + P inv(X) P / 2, with no eigendecomposition");
  }

  @Override
  public Retraction create(Context context) {
    return UnitDeterminant.keptBy(new SpdSecondOrder(context.backend()));
  }
}
