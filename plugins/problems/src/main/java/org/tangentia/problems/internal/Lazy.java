package org.tangentia.problems.internal;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is computed once, by the first thread that needs it. */
final class Lazy<T> {
  private final Supplier<T> computation;
  private @Nullable T value;

  Lazy(Supplier<T> computation) {
    this.computation = computation;
  }

  synchronized T get() {
    if (value == null) {
      value = computation.get();
    }
    return value;
  }
}
