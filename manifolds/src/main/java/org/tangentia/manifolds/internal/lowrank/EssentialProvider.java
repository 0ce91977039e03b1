package org.tangentia.manifolds.internal.lowrank;

import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;

/** Provides the manifold {@code essential}. */
public final class EssentialProvider extends ManifoldProvider {
  public EssentialProvider() {
    super("essential", "Essential matrices: 3 x 3, with the singular values 1, 1 and 0");
  }

  @Override
  public Manifold create(Context context) {
    return new Essential(context.backend());
  }
}
