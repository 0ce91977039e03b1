package org.tangentia.solvers.internal.derivativefree;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.solvers.internal.Costs;
import org.tangentia.solvers.internal.Entrywise;
import org.tangentia.solvers.internal.RandomChoices;
import org.tangentia.solvers.internal.Scales;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Solver;
import org.tangentia.spi.Solver.Assessment;
import org.tangentia.spi.TangentSpace;

/**
 * Particles that are drawn to their own best point and to their neighbours' on a ring, with Clerc
 * and Kennedy's constriction. A swarm may come to rest away from any minimum, so {@link NelderMead}
 * finishes the run.
 */
record ParticleSwarm(Optional<Integer> particles, int flights, NelderMead localSearch)
    implements Solver {
  // Clerc and Kennedy's constriction factor χ for φ = 4.1, and χφ/2.
  private static final double INERTIA = 0.7298;
  private static final double ATTRACTION = 1.4962;

  @Override
  public Optional<Assessment> assess(Iterate x, Memory memory) {
    return localSearch.assess(x, memory.part("polish"));
  }

  @Override
  public Optional<Iterate> step(Iterate x, Memory memory) {
    if (memory.numbers().merge("flights", 1.0, Double::sum) > flights) {
      memory.matrices().clear();
      return localSearch.step(x, memory.part("polish"));
    }
    RandomGenerator random = RandomChoices.generator(localSearch.seed(), memory);
    if (memory.matrices("places").isEmpty()) {
      initialize(x, memory, random);
    }
    List<DMatrixRMaj> costs = memory.matrices("costs");
    int n = costs.size();
    for (int i = 0; i < n; i++) {
      move(x, i, best(IntStream.of(i, (i + 1) % n, (i + n - 1) % n), costs), memory, random);
    }
    return Optional.of(x.at(memory.matrices("bests").get(best(IntStream.range(0, n), costs))));
  }

  private static int best(IntStream among, List<DMatrixRMaj> costs) {
    return among.boxed().min(Comparator.comparingDouble(i -> costs.get(i).get(0))).orElseThrow();
  }

  /** Half of the particles begin anywhere, and half around the start. */
  private void initialize(Iterate x, Memory memory, RandomGenerator random) {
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
                              Scales.ofPoint(x.space()),
                              RandomChoices.unitTangent(x.space(), random)))
                      .orElse(x);
      memory.matrices("places").add(y.space().point());
      memory.matrices("bests").add(y.space().point());
      memory
          .matrices("velocities")
          .add(
              Matrices.scale(
                  0.25 * Scales.ofPoint(y.space()), RandomChoices.unitTangent(y.space(), random)));
      memory
          .matrices("costs")
          .add(new DMatrixRMaj(new double[] {Costs.orInfinity(Optional.of(y))}));
    }
  }

  private static void move(Iterate x, int i, int leader, Memory memory, RandomGenerator random) {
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
              .filter(Geodesics::isClosedForm)
              .map(curves -> curves.log(space.point(), goal))
              .orElseGet(() -> Matrices.add(goal, -1, space.point()));
      velocity =
          Matrices.add(
              velocity,
              ATTRACTION,
              space.project(Entrywise.map(toward, k -> random.nextDouble() * toward.data[k])));
    }
    velocity =
        Matrices.scale(
            Math.min(
                1,
                2
                    * Math.max(Scales.ofPoint(space), Scales.ofPoint(x.space()))
                    / space.norm(velocity)),
            velocity);
    Optional<Iterate> there = here.retract(velocity);
    double cost = Costs.orInfinity(there);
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
    localSearch.check(problem);
  }
}
