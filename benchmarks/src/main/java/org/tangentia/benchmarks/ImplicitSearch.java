package org.tangentia.benchmarks;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.tangentia.Optimizer;
import org.tangentia.run.Result;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;

/**
 * The paper's modified search against Armijo's, where a retraction takes Newton's method: steepest
 * descent on an implicit manifold of 200 variables and 50 quadratic equations.
 */
public final class ImplicitSearch {
  private static final int VARIABLES = 200;
  private static final int EQUATIONS = 50;
  private static final int ITERATIONS = 30;
  private static final int ROUNDS = 3;

  private ImplicitSearch() {}

  private static Optimizer problem(int seed, String search, Map<String, ?> firstStep) {
    Random random = new Random(seed);
    Shape rows = new Shape(EQUATIONS - 1, VARIABLES);
    return Optimizer.builder()
        .set(
            "manifold",
            Map.of(
                "type",
                "implicit",
                "rows",
                VARIABLES,
                "equations",
                "[X' * X - 1; (A * X) .* (B * X) - C * X]",
                "data",
                Map.of(
                    "A",
                    Matrices.gaussian(rows, random),
                    "B",
                    Matrices.gaussian(rows, random),
                    "C",
                    Matrices.gaussian(rows, random))))
        .set("objective.type", "rayleigh")
        .set(
            "objective.matrix",
            Matrices.sym(Matrices.gaussian(new Shape(VARIABLES, VARIABLES), random)))
        .set("direction", "steepest-descent")
        .set("line-search", search)
        .set("line-search", firstStep)
        .set("stop.max-iterations", ITERATIONS)
        .build();
  }

  public static void main(String[] arguments) {
    System.out.println("With the paper's first step of 1:");
    compare(Map.of("initial-step", 1));
    System.out.println("With the default first step:");
    compare(Map.of());
  }

  private static void compare(Map<String, ?> firstStep) {
    System.out.println(
        "| seed | search | retractions per iteration | cost | armijo's time / this |");
    for (int seed = 1; seed <= 3; seed++) {
      Optimizer armijo = problem(seed, "armijo", firstStep);
      for (String search : List.of("modified-armijo", "corrected-armijo")) {
        Optimizer other = problem(seed, search, firstStep);
        Samples ratios = new Samples();
        Result theirs = armijo.solve();
        Result ours = other.solve();
        for (int round = 0; round < ROUNDS; round++) {
          ratios.add(armijo.solve().seconds() / other.solve().seconds());
        }
        System.out.printf(
            Locale.ROOT,
            "| %d | %s | %.2f against %.2f | %.4f against %.4f | %s |%n",
            seed,
            search,
            (double) ours.retractions() / (double) ours.iterations(),
            (double) theirs.retractions() / (double) theirs.iterations(),
            ours.cost(),
            theirs.cost(),
            ratios.summary());
      }
    }
  }
}
