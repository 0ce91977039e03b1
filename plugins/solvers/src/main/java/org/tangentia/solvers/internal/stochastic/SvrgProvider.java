package org.tangentia.solvers.internal.stochastic;

/** Provides {@code svrg}. */
public final class SvrgProvider extends StochasticSolverProvider {
  public SvrgProvider() {
    super(
        "svrg",
        "Stochastic gradients whose variance vanishes at a minimum",
        GradientEstimator.VARIANCE_REDUCED);
  }
}
