package org.tangentia.benchmarks;

import com.typesafe.config.Config;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tangentia.spi.Shape;

/**
 * Tangentia's default method beside Pymanopt's fastest, from the same starts to a gradient norm of
 * 1e-6. The arguments are seeds and names of cases; by default all run. Pymanopt is taken from
 * PYTHONPATH.
 */
public final class Peers {
  private static final int ROUNDS = 3;
  private static final double TOLERANCE = 1e-6;

  private static final Pattern PEER_RUN =
      Pattern.compile("pymanopt \\S+ (\\S+) s=(\\S+) it=\\d+ grad=(\\S+) f=(\\S+)");

  private static final Path GRAPH = Programs.SHARED.resolve("data/gset/G22.txt");

  /**
   * @param dense the shape of the point, if the cost is that of products with a dense matrix
   */
  private record Case(String name, String settings, Optional<Shape> dense) {
    static Case eigen(String name, int rows, int columns) {
      return new Case(
          name,
          "objective { type = %s, matrix = \"%s.npy\" }%s"
              .formatted(
                  columns == 1 ? "rayleigh" : "brockett",
                  name,
                  columns == 1 ? "" : ", manifold.columns = " + columns),
          Optional.of(new Shape(rows, columns)));
    }
  }

  private static final List<Case> CASES =
      List.of(
          Case.eigen("rayleigh-2000", 2000, 1),
          Case.eigen("brockett-100x25", 100, 25),
          Case.eigen("brockett-1000x10", 1000, 10),
          new Case(
              "karcher-100x50",
              "objective { type = karcher-mean, matrices = \"karcher-100x50.npy\" }",
              Optional.empty()),
          new Case(
              "maxcut-G22",
              "objective { type = max-cut, rank = 32, graph = \"" + GRAPH + "\" }",
              Optional.empty()));

  private Peers() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Programs.run(Programs.LAUNCHER, "--version");
    System.out.println(
        "| case | seed | Pymanopt | ours | ratio (range) | warm | products | floor | cold | process | unpreconditioned |");
    System.out.println("|---|---:|---:|---:|---:|---:|---:|---:|---:|---:|---:|");
    Path folder = Files.createTempDirectory("tangentia");
    try {
      List<String> seeds = Stream.of(arguments).filter(word -> word.matches("\\d+")).toList();
      List<Case> named = CASES.stream().filter(c -> List.of(arguments).contains(c.name())).toList();
      if (seeds.size() + named.size() < arguments.length) {
        throw new IOException("the cases are " + CASES.stream().map(Case::name).toList());
      }
      for (String seed : seeds.isEmpty() ? List.of("1", "2", "3") : seeds) {
        Programs.run("python3", Programs.SHARED.resolve("bench/instances.py"), folder, seed);
        for (Case instance : named.isEmpty() ? CASES : named) {
          compare(instance, seed, folder);
        }
      }
    } finally {
      Programs.delete(folder);
    }
  }

  private static void compare(Case instance, String seed, Path folder)
      throws IOException, InterruptedException {
    String name = instance.name();
    Path file =
        Files.writeString(
            folder.resolve(name + ".conf"),
            "%s, start = \"%s.start.npy\", stop.gradient-norm = %s"
                .formatted(instance.settings(), name, TOLERANCE));
    Programs.Output single = solve(file, 1, "auto");
    Samples peer = new Samples();
    Samples ours = new Samples();
    Samples cold = new Samples();
    Samples ratios = new Samples();
    for (int round = 0; round < ROUNDS; round++) {
      double theirs = peerSeconds(name, folder, single.json().getDouble("cost"));
      Config result = solve(file, 5, "auto").json();
      peer.add(theirs);
      ours.add(result.getDouble("seconds"));
      cold.add(result.getDouble("firstSeconds"));
      ratios.add(theirs / result.getDouble("seconds"));
    }
    long products = single.json().getLong("matrixProducts");
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %.0f | %.0f | %s | %.0f | %d | %s | %.0f | %.0f | %.0f |%n",
        name,
        seed,
        1e3 * peer.median(),
        1e3 * ours.median(),
        ratios.summary(),
        1e3
            * solve(file, (int) Math.max(5, Math.min(200, 3 / ours.median())), "auto")
                .json()
                .getDouble("seconds"),
        products,
        instance
            .dense()
            .map(x -> "" + Math.round(1e3 * products * Floor.seconds(x.rows(), x.columns())))
            .orElse(""),
        1e3 * cold.median(),
        1e3 * single.seconds(),
        1e3 * solve(file, 5, "none").json().getDouble("seconds"));
  }

  private static Programs.Output solve(Path file, int repeat, String preconditioner)
      throws IOException, InterruptedException {
    Programs.Output output =
        Programs.run(
            Programs.LAUNCHER,
            "run",
            file,
            "--json",
            "--repeat",
            repeat,
            "preconditioner=" + preconditioner);
    if (!output.json().getString("status").equals("converged")) {
      throw new IOException("Tangentia did not converge: " + output.text());
    }
    return output;
  }

  /** Returns the time of the peer's fastest method that reached the tolerance, at our minimum. */
  private static double peerSeconds(String name, Path folder, double minimum)
      throws IOException, InterruptedException {
    String text =
        Programs.run(
                "python3", Programs.SHARED.resolve("bench/run_pymanopt.py"), folder, GRAPH, name)
            .text();
    return PEER_RUN
        .matcher(text)
        .results()
        .filter(run -> Double.parseDouble(run.group(3)) <= TOLERANCE)
        .filter(
            run -> Math.abs(Double.parseDouble(run.group(4)) - minimum) <= 1e-9 * Math.abs(minimum))
        .mapToDouble(run -> Double.parseDouble(run.group(2)))
        .min()
        .orElseThrow(
            () -> new IOException("no method of Pymanopt converged to " + minimum + ":\n" + text));
  }
}
