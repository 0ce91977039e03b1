package org.tangentia.solvers.internal.stochastic;

/** Provides {@code adam}. */
public final class AdamProvider extends StochasticSolverProvider {
  public AdamProvider() {
    super(
        "adam",
        "Stochastic gradients with momentum, divided by their typical size",
        GradientEstimator.ADAM);
  }
}
