package org.tangentia.problems.internal;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is computed once, by the first thread that needs it. */
public final class Lazy<T> {
  private final Supplier<T> computation;
  private @Nullable T value;

  public Lazy(Supplier<T> computation) {
    this.computation = computation;
  }

  public synchronized T get() {
    if (value == null) {
      value = computation.get();
    }
    return value;
  }
}
