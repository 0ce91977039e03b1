package org.tangentia.solvers.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Values that are computed when first asked for. */
public final class Suppliers {
  private Suppliers() {}

  /** Returns a supplier that computes its value once. It is for one thread. */
  public static <T> Supplier<T> once(Supplier<T> source) {
    List<T> known = new ArrayList<>(1);
    return () -> {
      if (known.isEmpty()) {
        known.add(source.get());
      }
      return known.get(0);
    };
  }
}
