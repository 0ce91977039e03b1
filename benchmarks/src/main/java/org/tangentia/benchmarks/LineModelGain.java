package org.tangentia.benchmarks;

import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.tangentia.Optimizer;
import org.tangentia.OptimizerBuilder;
import org.tangentia.run.Result;
import org.tangentia.spi.Matrices;

/**
 * The time of a steepest-descent iteration with the modified search and line models, against one
 * with Armijo's search and none. The two take turns, so that a busy machine slows both alike.
 */
public final class LineModelGain {
  private static final int ROUNDS = 7;

  private LineModelGain() {}

  public static void main(String[] arguments) {
    System.out.println(
        "| problem | armijo, us | modified, us | ratio (range) | products per iteration: armijo | modified |");
    System.out.println("|---|---:|---:|---:|---:|---:|");
    compare("sphere 2000", "rayleigh", 2000, 1, 500);
    compare("Stiefel (100, 25)", "brockett", 100, 25, 3000);
  }

  private static void compare(String label, String objective, int n, int r, int iterations) {
    OptimizerBuilder builder =
        Optimizer.builder()
            .set("objective", objective)
            .set(
                "objective.matrix",
                Matrices.sym(RandomMatrices_DDRM.rectangle(n, n, new Random(1))))
            .set("manifold", r == 1 ? Map.of() : Map.of("columns", r))
            .set("start", "random")
            .set("direction", "steepest-descent")
            .set("backend", "openblas")
            .set("stop", Map.of("gradient-norm", 1e-4, "max-iterations", iterations));
    Optimizer armijo = withSearch(builder, "armijo", false);
    Optimizer modified = withSearch(builder, "modified-armijo", true);

    Samples slow = new Samples();
    Samples fast = new Samples();
    Samples ratios = new Samples();
    Result before = armijo.solve();
    Result after = modified.solve();
    for (int round = 0; round < ROUNDS; round++) {
      before = armijo.solve();
      after = modified.solve();
      slow.add(microseconds(before));
      fast.add(microseconds(after));
      ratios.add(microseconds(before) / microseconds(after));
    }
    System.out.printf(
        Locale.ROOT,
        "| %s on %s | %.0f | %.0f | %s | %.2f | %.2f |%n",
        label,
        after.backend(),
        slow.median(),
        fast.median(),
        ratios.summary(),
        (double) before.matrixProducts() / before.iterations(),
        (double) after.matrixProducts() / after.iterations());
  }

  private static Optimizer withSearch(OptimizerBuilder builder, String search, boolean lineModel) {
    return builder
        .set("line-search", Map.of("type", search, "initial-step", 1))
        .set("line-model", lineModel)
        .build();
  }

  private static double microseconds(Result result) {
    return 1e6 * result.seconds() / result.iterations();
  }
}
