package org.tangentia.manifolds.internal.sphere;

import org.tangentia.spi.Context;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.RetractionProvider;

/** Provides the retraction {@code exp} of the manifold {@code sphere}. */
public final class SphereExpProvider extends RetractionProvider {

  public SphereExpProvider() {
    super(SphereProvider.NAME, "exp", "The exponential map: along a great circle");
  }

  @Override
  public Retraction create(Context context) {
    return new SphereExp();
  }
}
