package org.tangentia.manifolds.internal.stiefel;

import org.tangentia.spi.Context;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.RetractionProvider;

/** Provides the retraction {@code qr} of the manifold {@code stiefel}. */
public final class StiefelQrProvider extends RetractionProvider {

  public StiefelQrProvider() {
    super(StiefelProvider.NAME, "qr", "The Q factor of X + P");
  }

  @Override
  public Retraction create(Context context) {
    return new StiefelQr(context.backend());
  }
}
