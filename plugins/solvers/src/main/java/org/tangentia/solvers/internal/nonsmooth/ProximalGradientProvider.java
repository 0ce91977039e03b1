package org.tangentia.solvers.internal.nonsmooth;

import org.tangentia.spi.Context;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Solver;
import org.tangentia.spi.SolverProvider;

/** Provides {@code proximal-gradient}. */
public final class ProximalGradientProvider extends SolverProvider {
  private static final Setting<Double> L1 =
      Setting.number("l1", "weight of the sum of the absolute entries, which is added to the cost")
          .where("at least 0", x -> x >= 0);

  public ProximalGradientProvider() {
    super("proximal-gradient", "The cost plus an l1 term, for sparse answers", L1);
  }

  @Override
  public Solver create(Context context) {
    return new ProximalGradient(context.get(L1));
  }
}
