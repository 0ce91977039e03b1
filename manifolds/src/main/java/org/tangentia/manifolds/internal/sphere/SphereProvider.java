package org.tangentia.manifolds.internal.sphere;

import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Setting;

/** Provides the manifold {@code sphere}. */
public final class SphereProvider extends ManifoldProvider {
  static final String NAME = "sphere";

  private static final Setting<Integer> SIZE =
      Setting.integerAtLeast("size", 1, "the length n of a vector");

  public SphereProvider() {
    super(NAME, "Column vectors of norm 1", SIZE);
  }

  @Override
  public Manifold create(Context context) {
    return new Sphere(PointShapes.checked(context.get(SIZE), 1, context, SIZE));
  }
}
