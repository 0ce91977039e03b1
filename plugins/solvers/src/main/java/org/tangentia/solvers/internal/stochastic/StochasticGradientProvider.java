package org.tangentia.solvers.internal.stochastic;

/** Provides {@code stochastic-gradient}. */
public final class StochasticGradientProvider extends StochasticSolverProvider {
  public StochasticGradientProvider() {
    super(
        "stochastic-gradient",
        "Steps along the gradients of random batches",
        GradientEstimator.PLAIN);
  }
}
