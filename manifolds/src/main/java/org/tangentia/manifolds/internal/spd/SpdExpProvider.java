package org.tangentia.manifolds.internal.spd;

import org.tangentia.spi.Context;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.RetractionProvider;

/** Provides the retraction {@code exp} of the manifold {@code spd}. */
public final class SpdExpProvider extends RetractionProvider {

  public SpdExpProvider() {
    super(
        SpdProvider.NAME,
        "exp",
        "X exp(inv(X) P), the exponential map of the affine-invariant metric");
  }

  @Override
  public Retraction create(Context context) {
    return UnitDeterminant.keptBy(new SpdExp(context.backend()));
  }
}
