package org.tangentia.manifolds.internal.euclidean;

import org.tangentia.spi.Context;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.RetractionProvider;

/** Provides the retraction {@code addition} of the manifold {@code euclidean}. */
public final class EuclideanAdditionProvider extends RetractionProvider {

  public EuclideanAdditionProvider() {
    super(EuclideanProvider.NAME, "addition", "The sum x + p");
  }

  @Override
  public Retraction create(Context context) {
    return new EuclideanAddition();
  }
}
