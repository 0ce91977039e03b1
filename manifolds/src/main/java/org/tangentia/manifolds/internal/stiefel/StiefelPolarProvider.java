package org.tangentia.manifolds.internal.stiefel;

import org.tangentia.spi.Context;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.RetractionProvider;

/** Provides the retraction {@code polar} of the manifold {@code stiefel}. */
public final class StiefelPolarProvider extends RetractionProvider {

  public StiefelPolarProvider() {
    super(StiefelProvider.NAME, "polar", "The polar factor of X + P, which is the nearest point");
  }

  @Override
  public Retraction create(Context context) {
    return new StiefelPolar(context.backend());
  }
}
