package org.tangentia.solvers.internal;

import org.tangentia.spi.Memory;

/** Counts in a solver's memory how many times in a row a condition has held. */
public final class Streaks {
  private Streaks() {}

  /** Adds 1 to the count if the condition holds, and else resets it to 0. Returns the new count. */
  public static double record(Memory memory, String key, boolean holds) {
    double count = holds ? memory.numbers().getOrDefault(key, 0.0) + 1 : 0;
    memory.numbers().put(key, count);
    return count;
  }
}
