package org.tangentia.manifolds.internal.product;

import org.tangentia.manifolds.internal.PointShapes;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Setting;

/**
 * Provides the manifold {@code power}: the factor's own {@link Manifold#power} if it has one, and
 * otherwise a product of copies.
 */
public final class PowerProvider extends ManifoldProvider {
  private static final Setting<Manifold> FACTOR =
      Setting.manifold("factor", "the manifold of each copy");
  private static final Setting<Integer> COUNT =
      Setting.integerAtLeast("count", 1, "the number of copies");

  /**
   * An estimate of the memory that a solve needs for the objects of each copy, beside its entries.
   */
  private static final int BYTES_PER_COPY = 1000;

  public PowerProvider() {
    super("power", "Copies of one manifold, stacked one below the other", FACTOR, COUNT);
  }

  @Override
  public Manifold create(Context context) {
    return power(context.get(FACTOR), context, COUNT);
  }

  /** Returns as many copies of a manifold as a setting says. */
  public static Manifold power(Manifold factor, Context context, Setting<Integer> copies) {
    int count = context.get(copies);
    PointShapes.checked(
        (long) count * factor.shape().rows(), factor.shape().columns(), context, copies);
    return factor
        .power(count)
        .<Manifold>map(whole -> new ArrayPower(whole, factor, count))
        .orElseGet(
            () -> {
              long needed = (long) BYTES_PER_COPY * count;
              if (needed > Runtime.getRuntime().maxMemory()) {
                throw context.invalid(
                    copies,
                    "needs at least "
                        + needed / 1_000_000
                        + " MB of memory for its copies; raise the heap with -Xmx");
              }
              return ProductManifold.ofCopies(factor, count);
            });
  }
}
