package org.tangentia.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.tangentia.Optimizer;
import org.tangentia.run.Result;
import org.tangentia.run.Status;

/**
 * The time of each configuration with a formula under some folders, by default and with {@code
 * line-model = false}.
 */
public final class FormulaLineModels {
  /**
   * Each case runs in turns for about so many seconds, and at least three times. The least times
   * are compared.
   */
  private static final double SECONDS = 0.5;

  private FormulaLineModels() {}

  public static void main(String[] arguments) throws IOException {
    Samples ratios = new Samples();
    for (String folder : arguments) {
      try (Stream<Path> files = Files.walk(Path.of(folder))) {
        for (Path file :
            files.filter(path -> path.toString().endsWith(".conf")).sorted().toList()) {
          if (Files.readString(file).contains("formula")) {
            compare(file, ratios);
          }
        }
      }
    }
    System.out.println("default / line-model = false: " + ratios.summary());
  }

  private static Optimizer optimizer(Path file, boolean lineModel) {
    return Optimizer.builder()
        .notes(note -> {})
        .config(file)
        .override("line-model=" + lineModel)
        .override("stop.max-time=5s")
        .build();
  }

  private static void compare(Path file, Samples ratios) {
    List<Optimizer> both = List.of(optimizer(file, true), optimizer(file, false));
    double[] least = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
    long[] iterations = new long[2];
    double total = 0;
    for (int turn = 0; turn < 6 || total < SECONDS; turn++) {
      Result result = both.get(turn % 2).solve();
      if (result.status() != Status.CONVERGED) {
        return;
      }
      least[turn % 2] = Math.min(least[turn % 2], result.seconds());
      iterations[turn % 2] = result.iterations();
      total += result.seconds();
    }
    ratios.add(least[0] / least[1]);
    System.out.printf(
        Locale.ROOT,
        "%.2f  %d and %d iterations  %.2g s  %s%n",
        least[0] / least[1],
        iterations[0],
        iterations[1],
        least[0],
        file);
  }
}
