package org.tangentia.solvers.internal.nonsmooth;

import org.tangentia.solvers.internal.RandomChoices;
import org.tangentia.spi.Context;
import org.tangentia.spi.Solver;
import org.tangentia.spi.SolverProvider;

/** Provides {@code gradient-sampling}. */
public final class GradientSamplingProvider extends SolverProvider {
  public GradientSamplingProvider() {
    super(
        "gradient-sampling",
        "A cost with a gradient and unknown kinks, for few dimensions",
        RandomChoices.SEED);
  }

  @Override
  public Solver create(Context context) {
    return new GradientSampling(context.get(RandomChoices.SEED));
  }
}
