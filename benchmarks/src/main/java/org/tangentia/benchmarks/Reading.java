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
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
      System.out.println("\n| file | ms for 100,000 lines | ms for 1,000,000 lines | ratio |");
      growth(
          folder,
          "csv",
          Map.of("layout", "entries"),
          n -> "",
          k -> "u" + k / 20 + "," + k * 7919L % 9973 + ",3.5,1700000000");
      growth(
          folder,
          "edge-list",
          Map.of("labels", "auto"),
          n -> "",
          k -> "v" + k / 5 + " v" + k * 7919L % (k + 1) + " {}");
      growth(
          folder,
          "edge-list",
          Map.of(),
          n -> "p edge " + (n + 1) + " " + n + "\n",
          k -> "e " + (k + 1) + " " + (k + 2));
      growth(
          folder,
          "g2o",
          Map.of(),
          n -> "",
          k -> "EDGE2 " + k + " " + (k + 1) + " 1 0 0.5 1 0 1 1 0 0");
    } finally {
      Programs.delete(folder);
    }
  }

  /** Times a text format at two sizes. */
  private static void growth(
      Path folder,
      String name,
      Map<String, ?> settings,
      IntFunction<String> head,
      IntFunction<String> line)
      throws IOException {
    MatrixFormat format = new Plugins().format(name, settings);
    double[] millis = new double[2];
    for (int size = 1, n = 1_000_000; size >= 0; size--, n /= 10) {
      Path file =
          Files.writeString(
              folder.resolve("lines"),
              IntStream.range(0, n)
                  .mapToObj(line)
                  .collect(Collectors.joining("\n", head.apply(n), "\n")));
      millis[size] = times(format, file).median();
    }
    System.out.printf(
        Locale.ROOT,
        "| %s, such as %s | %.0f | %.0f | %.1f |%n",
        name,
        line.apply(1),
        millis[0],
        millis[1],
        millis[1] / millis[0]);
  }

  private static Samples times(MatrixFormat format, Path file) throws IOException {
    Samples times = new Samples();
    for (int round = 0; round < 5; round++) {
      System.gc();
      times.add(milliseconds(format, file));
    }
    return times;
  }

  private static double milliseconds(MatrixFormat format, Path file) throws IOException {
    long begin = System.nanoTime();
    try (InputStream in = Files.newInputStream(file)) {
      format.read(in, "file");
    }
    return (System.nanoTime() - begin) / 1e6;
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
    double first = milliseconds(format, file);
    Samples ours = times(format, file);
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
