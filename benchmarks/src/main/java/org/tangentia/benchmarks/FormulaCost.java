package org.tangentia.benchmarks;

import com.typesafe.config.Config;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The time per iteration of Brockett's cost as a formula, beside the built-in's. */
public final class FormulaCost {
  private FormulaCost() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("tangentia");
    try {
      Programs.run("python3", Programs.SHARED.resolve("bench/instances.py"), folder, 1);
      String common =
          "\nmanifold { type = stiefel, rows = 1000, columns = 10 }, start = \"brockett-1000x10.start.npy\", preconditioner = none, stop.max-iterations = 500";
      Path builtIn =
          Files.writeString(
              folder.resolve("built-in.conf"),
              "objective { type = brockett, matrix = \"brockett-1000x10.npy\" }" + common);
      Path formula =
          Files.writeString(
              folder.resolve("formula.conf"),
              "objective { type = formula, cost = \"trace(X' * A * X * diag(w))\", data { A = \"brockett-1000x10.npy\", w = [10, 9, 8, 7, 6, 5, 4, 3, 2, 1] } }"
                  + common);
      Samples ratios = new Samples();
      for (int round = 0; round < 5; round++) {
        ratios.add(perIteration(formula) / perIteration(builtIn));
      }
      System.out.println("formula / built-in, per iteration: " + ratios.summary());
    } finally {
      Programs.delete(folder);
    }
  }

  private static double perIteration(Path file) throws IOException, InterruptedException {
    Config result = Programs.run(Programs.LAUNCHER, "run", file, "--json", "--repeat", 5).json();
    return result.getDouble("seconds") / result.getInt("iterations");
  }
}
