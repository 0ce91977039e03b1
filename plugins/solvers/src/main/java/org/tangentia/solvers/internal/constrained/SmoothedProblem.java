package org.tangentia.solvers.internal.constrained;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.solvers.internal.Costs;
import org.tangentia.solvers.internal.Entrywise;
import org.tangentia.spi.Constraint;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Smoothing;

/**
 * A problem whose kinks are rounded off over one relative width, at one point. A problem without
 * kinks is left as it is.
 *
 * @param objective the smoothed objective, with the user's sign
 * @param cost the iterate under it
 * @param constraints the smoothed constraints, without the bounds
 */
record SmoothedProblem(Objective objective, Iterate cost, ConstraintValues constraints) {
  private static final String KINKS = "kinks";

  /** The typical points are the first iterate and so many others. */
  private static final int SAMPLES = 3;

  /** They differ from it by up to this share of each variable's size. */
  private static final double SPREAD = 0.5;

  static boolean hasKinks(Problem problem) {
    return problem.objective().smoothing().isPresent()
        || problem.constraints().values().stream()
            .anyMatch(constraint -> constraint.smoothing().isPresent());
  }

  /**
   * Returns the problem at the path's width. A wide rounding can leave the domain of a function
   * around the kink, such as asin. The width then falls until the problem has a value at x.
   */
  static SmoothedProblem at(Iterate x, Memory memory) {
    CentralPath path = new CentralPath(memory);
    SmoothedProblem smoothed = at(x, path.width(), memory);
    while (hasKinks(x.problem()) && path.canSharpen() && !smoothed.hasValue()) {
      path.sharpen();
      smoothed = at(x, path.width(), memory);
    }
    return smoothed;
  }

  private boolean hasValue() {
    return Double.isFinite(Costs.orInfinity(Optional.of(cost)))
        && Arrays.stream(constraints.values).allMatch(Double::isFinite);
  }

  private static SmoothedProblem at(Iterate x, double width, Memory memory) {
    Problem problem = x.problem();
    if (hasKinks(problem) && !memory.parts().containsKey(KINKS)) {
      List<DMatrixRMaj> points = typicalPoints(x);
      forEachSmoothing(problem, memory, (smoothing, own) -> smoothing.begin(points, own));
    }
    Map<String, Constraint> constraints = new LinkedHashMap<>(problem.constraints());
    constraints.replaceAll(
        (name, given) ->
            given
                .smoothing()
                .map(family -> family.at(width, ofConstraint(name, memory)))
                .orElse(given));
    Optional<Objective> smoothed =
        problem.objective().smoothing().map(family -> family.at(width, ofCost(memory)));
    return new SmoothedProblem(
        smoothed.orElse(problem.objective()),
        smoothed.map(x::with).orElse(x),
        ConstraintValues.of(constraints, problem.bounds(), x.space().point()));
  }

  private static Memory ofCost(Memory memory) {
    return memory.part(KINKS).part("cost");
  }

  private static Memory ofConstraint(String name, Memory memory) {
    return memory.part(KINKS).part("constraints").part(name);
  }

  /** Visits the smoothing of the cost and of each constraint, with its own memory. */
  static void forEachSmoothing(
      Problem problem, Memory memory, BiConsumer<Smoothing<?>, Memory> action) {
    problem
        .objective()
        .smoothing()
        .ifPresent(smoothing -> action.accept(smoothing, ofCost(memory)));
    problem
        .constraints()
        .forEach(
            (name, constraint) ->
                constraint
                    .smoothing()
                    .ifPresent(smoothing -> action.accept(smoothing, ofConstraint(name, memory))));
  }

  private static List<DMatrixRMaj> typicalPoints(Iterate x) {
    List<DMatrixRMaj> points = new ArrayList<>(List.of(x.space().point()));
    DMatrixRMaj sizes = x.sizes();
    RandomGenerator random = new SplittableRandom(1);
    for (int k = 0; k < SAMPLES; k++) {
      x.retract(
              x.space()
                  .project(
                      Entrywise.map(
                          sizes, j -> sizes.data[j] * random.nextDouble(-SPREAD, SPREAD))))
          .map(y -> y.space().point())
          .ifPresent(y -> points.add(x.problem().bounds().map(bounds -> bounds.clip(y)).orElse(y)));
    }
    return points;
  }

  /** Returns how much the smoothing changes the Lagrangian at the true iterate x. */
  double error(Iterate x, double[] multipliers) {
    if (!hasKinks(x.problem())) {
      return 0;
    }
    return Math.abs(cost.cost() - x.cost()) + errorOfRows(x, multipliers);
  }

  /** Returns the part of that error which comes from the constraints. */
  double errorOfRows(Iterate x, double[] multipliers) {
    double[] exact = ConstraintValues.of(x).values;
    return IntStream.range(0, exact.length)
        .mapToDouble(i -> Math.abs(multipliers[i] * (constraints.values[i] - exact[i])))
        .sum();
  }
}
