package org.tangentia.spi;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntFunction;

/**
 * An objective that is a sum of many terms, of which a few estimate the whole. One seed always
 * gives the same batches, and each term is in exactly one. Implementations are immutable and
 * thread-safe.
 */
public interface FiniteSum {
  /** The number of terms. */
  long count();

  /**
   * Deals the terms at random into batches, at most {@link #count} of them. The mean of the
   * objectives that are returned is the whole objective. Each is made when it is asked for.
   */
  IntFunction<Objective> split(int batches, long seed);

  /** Returns 0, …, count − 1 in the random order of a seed, cut into batches of nearly one size. */
  static IntFunction<int[]> indices(int count, int batches, long seed) {
    int[] order = new int[count];
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = 0; i < count; i++) {
      int j = random.nextInt(i + 1);
      order[i] = order[j];
      order[j] = i;
    }
    return k ->
        Arrays.copyOfRange(
            order, (int) ((long) k * count / batches), (int) ((k + 1L) * count / batches));
  }
}
