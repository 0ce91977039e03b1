package org.tangentia.solvers.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Context;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Solver;
import org.tangentia.spi.SolverProvider;
import org.tangentia.spi.TangentSpace;

/**
 * Particles that are drawn to their own best point and to their neighbours' on a ring, with Clerc
 * and Kennedy's constriction. A swarm's rest proves nothing, so {@link NelderMead} ends the run.
 */
record ParticleSwarm(Optional<Integer> particles, int flights, NelderMead polish)
    implements Solver {
  private static final double INERTIA = 0.7298;
  private static final double PULL = 1.4962;

  @Override
  public Optional<Assessment> assess(Iterate x, Memory memory) {
    return polish.assess(x, memory.part("polish"));
  }

  @Override
  public Optional<Iterate> step(Iterate x, Memory memory) {
    if (memory.numbers().merge("flights", 1.0, Double::sum) > flights) {
      memory.matrices().clear();
      return polish.step(x, memory.part("polish"));
    }
    RandomGenerator random = Tools.generator(polish.seed(), memory);
    if (memory.matrices("places").isEmpty()) {
      scatter(x, memory, random);
    }
    List<DMatrixRMaj> costs = memory.matrices("costs");
    int n = costs.size();
    for (int i = 0; i < n; i++) {
      fly(x, i, best(IntStream.of(i, (i + 1) % n, (i + n - 1) % n), costs), memory, random);
    }
    return Optional.of(x.at(memory.matrices("bests").get(best(IntStream.range(0, n), costs))));
  }

  private static int best(IntStream among, List<DMatrixRMaj> costs) {
    return among.boxed().min(Comparator.comparingDouble(i -> costs.get(i).get(0))).orElseThrow();
  }

  /** Half of the particles begin anywhere, and half around the start. */
  private void scatter(Iterate x, Memory memory, RandomGenerator random) {
    Manifold manifold = x.problem().manifold();
    long count =
        particles.map(Integer::longValue).orElse(Math.min(100, 20 + 4 * manifold.dimension()));
    for (int i = 0; i < count; i++) {
      Iterate y =
          i == 0
              ? x
              : i % 2 == 1
                  ? x.at(manifold.randomPoint(random))
                  : x.retract(
                          Matrices.scale(
                              Tools.size(x.space()), Tools.unitTangent(x.space(), random)))
                      .orElse(x);
      memory.matrices("places").add(y.space().point());
      memory.matrices("bests").add(y.space().point());
      memory
          .matrices("velocities")
          .add(Matrices.scale(0.25 * Tools.size(y.space()), Tools.unitTangent(y.space(), random)));
      memory.matrices("costs").add(new DMatrixRMaj(new double[] {Tools.cost(Optional.of(y))}));
    }
  }

  private static void fly(Iterate x, int i, int leader, Memory memory, RandomGenerator random) {
    List<DMatrixRMaj> bests = memory.matrices("bests");
    Iterate here = x.at(memory.matrices("places").get(i));
    TangentSpace space = here.space();
    DMatrixRMaj velocity =
        Matrices.scale(INERTIA, space.project(memory.matrices("velocities").get(i)));
    for (DMatrixRMaj goal : List.of(bests.get(i), bests.get(leader))) {
      DMatrixRMaj toward =
          x.problem()
              .manifold()
              .geodesics()
              .map(curves -> curves.log(space.point(), goal))
              .orElseGet(() -> Matrices.add(goal, -1, space.point()));
      velocity =
          Matrices.add(
              velocity,
              PULL,
              space.project(Tools.map(toward, k -> random.nextDouble() * toward.data[k])));
    }
    velocity =
        Matrices.scale(
            Math.min(
                1, 2 * Math.max(Tools.size(space), Tools.size(x.space())) / space.norm(velocity)),
            velocity);
    Optional<Iterate> there = here.retract(velocity);
    double cost = Tools.cost(there);
    memory.matrices("velocities").set(i, Double.isFinite(cost) ? velocity : velocity.createLike());
    memory
        .matrices("places")
        .set(
            i,
            there
                .filter(y -> Double.isFinite(cost))
                .map(y -> y.space().point())
                .orElse(bests.get(leader)));
    if (cost < memory.matrices("costs").get(i).get(0)) {
      memory.matrices("costs").set(i, new DMatrixRMaj(new double[] {cost}));
      bests.set(i, there.orElseThrow().space().point());
    }
  }

  @Override
  public void check(Problem problem) {
    polish.check(problem);
  }

  /** Provides {@code particle-swarm}. */
  public static final class Factory extends SolverProvider {
    private static final Setting<Integer> PARTICLES =
        Setting.integerAtLeast("particles", 3, "left out, 20 plus 4 per dimension, and at most 100")
            .optional();
    private static final Setting<Integer> FLIGHTS =
        Setting.integerAtLeast(
                "flights", 1, "iterations of the swarm, after which nelder-mead takes over")
            .orElse(200);

    public Factory() {
      super(
          "particle-swarm",
          "A search of the whole manifold that needs no derivative, for costs with many minima",
          PARTICLES,
          FLIGHTS,
          NelderMead.TOLERANCE,
          Tools.SEED);
    }

    @Override
    public Solver create(Context context) {
      return new ParticleSwarm(
          context.find(PARTICLES),
          context.get(FLIGHTS),
          new NelderMead(context.get(NelderMead.TOLERANCE), context.get(Tools.SEED)));
    }
  }
}
