package org.tangentia.benchmarks;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;

/**
 * Solves the public instances and a large matrix completion with default settings, in a 2 GiB heap.
 */
public final class LargeProblems {
  private static final int SIZE = 50_000;
  private static final int RANK = 5;

  private LargeProblems() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("tangentia");
    try {
      System.out.println("| instance | status | process, s | details |\n|---|---|---:|---|");
      for (String graph : List.of("G1", "G11", "G14", "G22", "G81")) {
        solve(folder, graph, "type = max-cut, graph = " + shared("gset/" + graph + ".txt"));
      }
      for (String graph : List.of("intel", "sphere2500")) {
        solve(folder, graph, "type = rotation-sync, graph = " + shared("g2o/" + graph + ".g2o"));
      }
      solve(
          folder,
          "digits",
          "type = pca, components = 3, columns = \"1-64\", data = "
              + shared("tables/digits.csv.gz"));
      Random random = new Random(1);
      DMatrixRMaj factors = Matrices.gaussian(new Shape(2 * SIZE, RANK), random);
      write(folder.resolve("known.csv"), 3_000_000, factors, random);
      write(folder.resolve("test.csv"), 100_000, factors, random);
      System.out.println("The entries have a root mean square of about " + Math.sqrt(RANK));
      solve(
          folder,
          "completion",
          "type = matrix-completion, entries = known.csv, test = test.csv, rank = " + RANK);
    } finally {
      Programs.delete(folder);
    }
  }

  private static String shared(String name) {
    return '"' + Programs.SHARED.resolve("data/" + name).toString() + '"';
  }

  private static void write(Path file, int count, DMatrixRMaj factors, Random random)
      throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      for (int k = 0; k < count; k++) {
        int i = random.nextInt(SIZE);
        int j = random.nextInt(SIZE);
        double value =
            IntStream.range(0, RANK)
                .mapToDouble(c -> factors.get(i, c) * factors.get(SIZE + j, c))
                .sum();
        out.write(i + "," + j + "," + value + "\n");
      }
    }
  }

  private static void solve(Path folder, String name, String objective)
      throws IOException, InterruptedException {
    Path file = Files.writeString(folder.resolve("run.conf"), "objective { " + objective + " }");
    Programs.Output output =
        Programs.run(Map.of("JAVA_OPTS", "-Xmx2g"), Programs.LAUNCHER, "run", file, "--json");
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %.1f | %s |%n",
        name,
        output.json().getString("status"),
        output.seconds(),
        new TreeMap<>(output.json().getObject("details").unwrapped()));
  }
}
