package org.tangentia.internal.evaluation;

import java.util.Random;
import java.util.SplittableRandom;

/** Turns seeds into generators. */
public final class Seeds {
  private Seeds() {}

  /**
   * Random's sequence is the same on every JVM, but near seeds begin alike unless they are mixed.
   */
  public static Random generator(long seed) {
    return new Random(new SplittableRandom(seed).nextLong());
  }
}
