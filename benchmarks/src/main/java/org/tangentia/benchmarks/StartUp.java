package org.tangentia.benchmarks;

import java.io.IOException;
import java.util.Locale;

/** A small run's whole process, taking turns with Python's import of SciPy's sparse solvers. */
public final class StartUp {
  private static final int ROUNDS = 15;

  private StartUp() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    // A version manager's wrapper would add its own time to Python's.
    String python =
        Programs.run("python3", "-c", "import sys, scipy.sparse.linalg; print(sys.executable)")
            .text()
            .strip();
    Programs.run(Programs.LAUNCHER, "--version");
    Samples ours = new Samples();
    Samples theirs = new Samples();
    for (int round = 0; round < ROUNDS; round++) {
      ours.add(
          1e3
              * Programs.run(
                      Programs.LAUNCHER, "run", Programs.ROOT.resolve("examples/rayleigh.conf"))
                  .seconds());
      theirs.add(1e3 * Programs.run(python, "-c", "import scipy.sparse.linalg").seconds());
    }
    System.out.printf(
        Locale.ROOT,
        "Tangentia: %s ms; Python: %s ms; ratio %.2f%n",
        ours.summary(),
        theirs.summary(),
        ours.median() / theirs.median());
  }
}
