package org.tangentia.manifolds.internal.stiefel;

import org.tangentia.spi.Context;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.RetractionProvider;

/** Provides the retraction {@code cayley} of the manifold {@code stiefel}. */
public final class StiefelCayleyProvider extends RetractionProvider {

  public StiefelCayleyProvider() {
    super(StiefelProvider.NAME, "cayley", "The Cayley transform, in its low-rank form");
  }

  @Override
  public Retraction create(Context context) {
    return new StiefelCayley(context.backend());
  }
}
