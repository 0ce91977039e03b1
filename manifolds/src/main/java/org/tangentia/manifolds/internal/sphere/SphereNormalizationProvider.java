package org.tangentia.manifolds.internal.sphere;

import org.tangentia.spi.Context;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.RetractionProvider;

/** Provides the retraction {@code normalization} of the manifold {@code sphere}. */
public final class SphereNormalizationProvider extends RetractionProvider {

  public SphereNormalizationProvider() {
    super(SphereProvider.NAME, "normalization", "x + p, divided by its norm");
  }

  @Override
  public Retraction create(Context context) {
    return new SphereNormalization();
  }
}
