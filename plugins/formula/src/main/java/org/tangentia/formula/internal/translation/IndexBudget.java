package org.tangentia.formula.internal.translation;

import java.util.function.IntUnaryOperator;
import org.tangentia.formula.internal.graph.Indices;

/**
 * Bounds the memory that ranges and lists of positions take before the run. A short formula could
 * otherwise ask for any amount. The bound grows with the data and the point, which the user chose.
 */
final class IndexBudget {
  private static final long BASE = 10_000_000;
  private static final long PER_INPUT_ENTRY = 2000;

  private final long limit;
  private long used;

  IndexBudget(long inputEntries) {
    limit = BASE + PER_INPUT_ENTRY * inputEntries;
  }

  /** Counts entries that are about to be allocated. */
  int spend(double entries) {
    OperandException.require(
        entries <= Math.min(limit - used, Integer.MAX_VALUE - 8),
        "the ranges and indices of this formula have more than "
            + limit
            + " entries, which is the limit for its data");
    used += (long) entries;
    return (int) entries;
  }

  Indices indices(double size, IntUnaryOperator position) {
    return Indices.of(spend(size), position);
  }
}
