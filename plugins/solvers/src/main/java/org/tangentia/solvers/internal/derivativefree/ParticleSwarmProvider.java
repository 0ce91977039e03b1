package org.tangentia.solvers.internal.derivativefree;

import org.tangentia.solvers.internal.RandomChoices;
import org.tangentia.spi.Context;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Solver;
import org.tangentia.spi.SolverProvider;

/** Provides {@code particle-swarm}. */
public final class ParticleSwarmProvider extends SolverProvider {
  private static final Setting<Integer> PARTICLES =
      Setting.integerAtLeast("particles", 3, "left out, 20 plus 4 per dimension, and at most 100")
          .optional();
  private static final Setting<Integer> FLIGHTS =
      Setting.integerAtLeast(
              "flights", 1, "iterations of the swarm, after which nelder-mead takes over")
          .orElse(200);

  public ParticleSwarmProvider() {
    super(
        "particle-swarm",
        "A search of the whole manifold that needs no derivative, for costs with many minima",
        PARTICLES,
        FLIGHTS,
        NelderMead.TOLERANCE,
        RandomChoices.SEED);
  }

  @Override
  public Solver create(Context context) {
    return new ParticleSwarm(
        context.find(PARTICLES),
        context.get(FLIGHTS),
        new NelderMead(context.get(NelderMead.TOLERANCE), context.get(RandomChoices.SEED)));
  }
}
