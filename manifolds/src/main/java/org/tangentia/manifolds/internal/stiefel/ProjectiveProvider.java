package org.tangentia.manifolds.internal.stiefel;

import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;

/** Provides the manifold {@code projective}: the Grassmann manifold of lines. */
public final class ProjectiveProvider extends ManifoldProvider {
  public ProjectiveProvider() {
    super("projective", "Lines through 0, each as a unit vector of either sign", SizeSettings.SIZE);
  }

  @Override
  public Manifold create(Context context) {
    return GeneralizedStiefel.grassmann(
        PointShapes.checked(context.get(SizeSettings.SIZE), 1, context, SizeSettings.SIZE),
        context.backend());
  }
}
