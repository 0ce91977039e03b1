package org.tangentia.manifolds.internal.product;

import java.util.Map;
import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Setting;

/** Provides the manifold {@code product}. */
public final class ProductProvider extends ManifoldProvider {
  private static final Setting<Map<String, Manifold>> PARTS =
      Setting.manifolds("parts", "the manifolds by name; a point has them in alphabetical order");

  public ProductProvider() {
    super("product", "Several manifolds at once", PARTS);
  }

  @Override
  public Manifold create(Context context) {
    Map<String, Manifold> named = context.get(PARTS);
    PointShapes.checked(
        named.values().stream().mapToLong(part -> part.shape().size()).sum(), 1, context, PARTS);
    return ProductManifold.of(named);
  }
}
