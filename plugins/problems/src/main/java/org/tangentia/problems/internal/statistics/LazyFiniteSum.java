package org.tangentia.problems.internal.statistics;

import java.util.function.IntFunction;
import org.tangentia.problems.internal.Lazy;
import org.tangentia.spi.FiniteSum;
import org.tangentia.spi.Objective;

/** A finite sum whose data is prepared only when a stochastic solver first asks for batches. */
record LazyFiniteSum(long count, Lazy<Objective> sum) implements FiniteSum {
  @Override
  public IntFunction<Objective> split(int batches, long seed) {
    return sum.get().finiteSum().orElseThrow().split(batches, seed);
  }
}
