package org.tangentia.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.Optimizer;
import org.tangentia.OptimizerBuilder;
import org.tangentia.run.Result;

/** The time per iteration on a power of many small manifolds, for two numbers of copies. */
public final class Powers {
  private static final int ITERATIONS = 15;
  private static final int ROUNDS = 3;

  private Powers() {}

  public static void main(String[] arguments) {
    System.out.println("| factor | method | ms for 10,000 | ms for 100,000 | ratio |");
    for (Map<String, ?> factor :
        List.of(
            Map.of("type", "hyperboloid", "size", 2),
            Map.of("type", "spd", "size", 2),
            Map.of("type", "spd", "size", 2, "metric", "affine-invariant"))) {
      compare(factor, "direction=lbfgs");
      compare(factor, "solver=auto");
    }
  }

  private static void compare(Map<String, ?> factor, String method) {
    Optimizer small = problem(factor, 10_000).override(method).build();
    Optimizer large = problem(factor, 100_000).override(method).build();
    milliseconds(small);
    milliseconds(large);
    Samples smallTimes = new Samples();
    Samples largeTimes = new Samples();
    Samples ratios = new Samples();
    for (int round = 0; round < ROUNDS; round++) {
      double before = milliseconds(small);
      double time = milliseconds(large);
      double mean = (before + milliseconds(small)) / 2;
      smallTimes.add(mean);
      largeTimes.add(time);
      ratios.add(time / mean);
    }
    System.out.printf(
        "| %s | %s | %s | %s | %s |%n",
        new TreeMap<>(factor),
        method,
        smallTimes.summary(),
        largeTimes.summary(),
        ratios.summary());
  }

  private static double milliseconds(Optimizer problem) {
    Result result = problem.solve();
    return 1e3 * result.seconds() / (double) result.iterations();
  }

  /** The nearest point, in weights of mixed sizes, to a random point. */
  private static OptimizerBuilder problem(Map<String, ?> factor, int count) {
    Map<String, ?> power = Map.of("type", "power", "count", count, "factor", factor);
    DMatrixRMaj target =
        Optimizer.builder()
            .set("manifold", power)
            .set("objective", Map.of("type", "formula", "cost", "sum(X)"))
            .set("stop.max-iterations", 0)
            .set("seed", 2)
            .build()
            .solve()
            .point();
    DMatrixRMaj weights = target.createLike();
    Random random = new Random(1);
    Arrays.setAll(weights.data, i -> Math.pow(30, random.nextDouble()));
    return Optimizer.builder()
        .set("manifold", power)
        .set("objective", Map.of("type", "formula", "cost", "sum(W .* (X - A).^2)"))
        .set("objective.data", Map.of("A", target, "W", weights))
        .set("stop.max-iterations", ITERATIONS);
  }
}
