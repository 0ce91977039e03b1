package org.tangentia.benchmarks;

import com.typesafe.config.Config;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Tangentia's default method beside Pymanopt's fastest, from the same starts to a gradient norm of
 * 1e-6. The arguments are the seeds. Pymanopt is taken from PYTHONPATH.
 */
public final class Peers {
  private static final int ROUNDS = 3;
  private static final double TOLERANCE = 1e-6;
  private static final Path SHARED =
      Path.of(
          System.getProperty("tangentia.shared", Programs.ROOT.resolve("../shared").toString()));
  private static final Pattern PEER_RUN =
      Pattern.compile("pymanopt \\S+ (\\S+) s=(\\S+) it=\\d+ grad=(\\S+) f=(\\S+)");

  private record Case(String objective, int rows, int columns) {
    String name() {
      return objective + "-" + rows + (columns == 1 ? "" : "x" + columns);
    }
  }

  private static final List<Case> CASES =
      List.of(
          new Case("rayleigh", 2000, 1),
          new Case("brockett", 100, 25),
          new Case("brockett", 1000, 10));

  private Peers() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Programs.run(Programs.LAUNCHER, "--version");
    System.out.println(
        "| case | seed | Pymanopt | ours | ratio (range) | warm | products | floor | cold | process | unpreconditioned |");
    System.out.println("|---|---:|---:|---:|---:|---:|---:|---:|---:|---:|---:|");
    Path folder = Files.createTempDirectory("tangentia");
    try {
      for (String seed : arguments.length == 0 ? List.of("1", "2", "3") : List.of(arguments)) {
        Programs.run("python3", SHARED.resolve("bench/instances.py"), folder, seed);
        for (Case instance : CASES) {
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
            "objective { type = %s, matrix = \"%s.npy\" }, start = \"%s.start.npy\", stop.gradient-norm = %s%n%s"
                .formatted(
                    instance.objective(),
                    name,
                    name,
                    TOLERANCE,
                    instance.columns() == 1 ? "" : "manifold.columns = " + instance.columns()));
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
        "| %s | %s | %.0f | %.0f | %s | %.0f | %d | %.0f | %.0f | %.0f | %.0f |%n",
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
        1e3 * products * Floor.seconds(instance.rows(), instance.columns()),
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
                "python3",
                SHARED.resolve("bench/run_pymanopt.py"),
                folder,
                SHARED.resolve("data/gset/G22.txt"),
                name)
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
