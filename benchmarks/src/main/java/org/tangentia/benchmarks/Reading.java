package org.tangentia.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.MatrixFormat;
import org.tangentia.spi.Shape;
import org.tangentia.testkit.Plugins;

/**
 * The time to read a Matrix Market file and a CSV file at two sizes, beside SciPy's and NumPy's.
 */
public final class Reading {
  private static final String PYTHON =
      """
      import sys, time, numpy, scipy.io
      read = scipy.io.mmread if sys.argv[1].endswith("mtx") else lambda f: numpy.loadtxt(f, delimiter=",")
      times = []
      for _ in range(5):
          begin = time.perf_counter()
          read(sys.argv[1])
          times.append(time.perf_counter() - begin)
      print(sorted(times)[2])
      """;

  private Reading() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("tangentia");
    System.out.println(
        "| file | numbers | Python, ms | ours, ms | ours / Python | ours, the first time |\n|---|---:|---:|---:|---:|---:|");
    try {
      for (int entries : new int[] {5_000_000, 500_000}) {
        compare(sparse(folder.resolve("a.mtx"), entries), "matrix-market", entries);
      }
      for (int rows : new int[] {2000, 200}) {
        compare(dense(folder.resolve("a.csv"), rows), "csv", rows * 2000);
      }
    } finally {
      Programs.delete(folder);
    }
  }

  /** Ten entries to a column, in no order. */
  private static Path sparse(Path file, int entries) throws IOException {
    Random random = new Random(1);
    int n = entries / 10;
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write(
          "%%MatrixMarket matrix coordinate real general\n" + n + " " + n + " " + entries + "\n");
      for (int k = 0; k < entries; k++) {
        out.write(
            (1 + random.nextInt(n))
                + " "
                + (1 + random.nextInt(n))
                + " "
                + random.nextGaussian()
                + "\n");
      }
    }
    return file;
  }

  private static Path dense(Path file, int rows) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      new Plugins()
          .format("csv", Map.of())
          .write(Matrices.gaussian(new Shape(rows, 2000), new Random(1)), out);
    }
    return file;
  }

  private static void compare(Path file, String name, int numbers)
      throws IOException, InterruptedException {
    MatrixFormat format = new Plugins().format(name, Map.of());
    Samples ours = new Samples();
    double first = 0;
    for (int round = 0; round < 5; round++) {
      long begin = System.nanoTime();
      try (InputStream in = Files.newInputStream(file)) {
        format.read(in, name);
      }
      double millis = (System.nanoTime() - begin) / 1e6;
      ours.add(millis);
      first = round == 0 ? millis : first;
    }
    double python = 1e3 * Double.parseDouble(Programs.run("python3", "-c", PYTHON, file).text());
    System.out.printf(
        Locale.ROOT,
        "| %s | %,d | %.0f | %.0f | %.2f | %.0f |%n",
        name,
        numbers,
        python,
        ours.median(),
        ours.median() / python,
        first);
  }
}
