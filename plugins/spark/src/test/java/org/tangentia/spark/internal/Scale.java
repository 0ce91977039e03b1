package org.tangentia.spark.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.BlockStatus;
import org.apache.spark.storage.RDDBlockId;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.storage.StorageStatus;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.Optimizer;
import org.tangentia.OptimizerBuilder;
import org.tangentia.run.Result;
import org.tangentia.spi.Engine;
import scala.jdk.javaapi.CollectionConverters;

/**
 * The benchmark behind {@code benchmarks/run spark}: three principal components of generated rows
 * of 50 columns, by passes over the rows, on an embedded master with two cores and beside one
 * machine. The arguments are numbers of rows, and the words {@code memory} and {@code disk}, which
 * say where the rows of the numbers after them are kept.
 *
 * <p>A pass from disk costs more per row than one from memory, so growth is given only between
 * sizes whose rows were in the same place.
 */
public final class Scale {
  private static final int WIDTH = 50;
  private static final String DEFAULT_SIZES = "memory 10000 100000 1000000 disk 1000000 10000000";

  /** Where cached rows are. */
  enum Place {
    MEMORY("in memory"),
    DISK("on disk"),
    BOTH("partly on disk");

    private final String words;

    Place(String words) {
      this.words = words;
    }
  }

  /** A number of rows, and where they should be kept. */
  record Size(int count, Place place) {}

  /** A number of rows, where they were kept, and the milliseconds of an iteration. */
  record Measured(int count, Place place, double milliseconds) {}

  private final SparkSession session;
  private final Consumer<String> out;
  private final AtomicLong returned = new AtomicLong();

  Scale(SparkSession session, Consumer<String> out) {
    this.session = session;
    this.out = out;
  }

  public static void main(String[] arguments) {
    List<Size> sizes = sizes(arguments.length == 0 ? DEFAULT_SIZES.split(" ", -1) : arguments);
    SparkSession session = Sessions.get(Optional.of("local[2]"), Map.of());
    new Scale(session, System.out::println).run(sizes);
    session.stop();
  }

  static List<Size> sizes(String... arguments) {
    List<Size> sizes = new ArrayList<>();
    Place place = Place.MEMORY;
    for (String word : arguments) {
      switch (word) {
        case "memory" -> place = Place.MEMORY;
        case "disk" -> place = Place.DISK;
        default -> sizes.add(new Size(Integer.parseInt(word), place));
      }
    }
    return sizes;
  }

  void run(List<Size> sizes) {
    SparkListener listener =
        new SparkListener() {
          @Override
          public void onTaskEnd(SparkListenerTaskEnd task) {
            returned.addAndGet(task.taskMetrics().resultSize());
          }
        };
    session.sparkContext().addSparkListener(listener);
    out.accept("heap: " + (Runtime.getRuntime().maxMemory() >> 20) + " MiB");
    out.accept(
        "| rows | kept | partitions | iterations | passes in an iteration | ms per iteration | the same without Spark | bytes back per pass | formed, s | largest variance |");
    out.accept("|---:|---|---:|---:|---|---:|---:|---:|---:|---:|");
    List<Measured> measured = sizes.stream().map(this::measure).toList();
    session.sparkContext().removeSparkListener(listener);
    out.accept("");
    for (int k = 1; k < sizes.size(); k++) {
      if (sizes.get(k - 1).place() == sizes.get(k).place()) {
        out.accept(growth(measured.get(k - 1), measured.get(k)));
      }
    }
  }

  static String growth(Measured from, Measured to) {
    String range = String.format(Locale.ROOT, "From %,d to %,d rows", from.count(), to.count());
    if (from.place() != to.place() || to.place() == Place.BOTH) {
      return "%s, no growth is given: the first were %s, and the second %s. Raise -Xmx in JAVA_OPTS."
          .formatted(range, from.place().words, to.place().words);
    }
    return String.format(
        Locale.ROOT,
        "%s, both %s, %.1f times the rows take %.1f times as long per iteration.",
        range,
        to.place().words,
        (double) to.count() / from.count(),
        to.milliseconds() / from.milliseconds());
  }

  /** Solves at one size, and prints its row of the table. */
  private Measured measure(Size size) {
    int count = size.count();
    int partitions = Math.max(2, count / 125_000);
    // Column j is uniform, with the variance 50 − j.
    String[] columns =
        IntStream.range(0, WIDTH)
            .mapToObj(j -> "rand(" + 1000 * j + ") * " + Math.sqrt(12 * (WIDTH - j)) + "D")
            .toArray(String[]::new);
    try (CachedBlocks samples =
        CachedBlocks.of(
            session.range(0, count, 1, partitions).selectExpr(columns),
            IntStream.range(0, WIDTH).toArray(),
            "generated",
            size.place() == Place.DISK
                ? StorageLevel.DISK_ONLY()
                : StorageLevel.MEMORY_AND_DISK())) {
      Engine engine = (location, chosen) -> samples;
      OptimizerBuilder builder =
          pca().set("objective.engine", engine).set("objective.data", "generated");
      List<Long> passes = new ArrayList<>();
      long bytes = returned.get();
      long before = samples.passes();
      List<Double> times = new ArrayList<>();
      Result result =
          builder
              .build()
              .newRun()
              .listener(
                  now -> {
                    passes.add(samples.passes());
                    times.add(now.seconds());
                  })
              .solve();
      long perPass = (returned.get() - bytes) / (samples.passes() - before);
      Map<Long, Long> tally =
          IntStream.range(1, passes.size())
              .mapToObj(k -> passes.get(k) - passes.get(k - 1))
              .collect(Collectors.groupingBy(n -> n, TreeMap::new, Collectors.counting()));
      Measured measured = new Measured(count, place(samples), perIteration(times));
      out.accept(
          String.format(
              Locale.ROOT,
              "| %,d | %s | %d | %d (%s) | %s | %.0f | %s | %,d | %.1f | %.3f |",
              count,
              measured.place().words,
              partitions,
              result.iterations(),
              result.status(),
              tally,
              measured.milliseconds(),
              count > 1_000_000 || size.place() == Place.DISK ? "" : local(count),
              perPass,
              builder.set("objective.form-covariance", true).build().solve().seconds(),
              (Double) ((List<?>) result.details().get("variances")).get(0)));
      return measured;
    }
  }

  /** Asks Spark where the blocks are, since rows that should be in memory may have spilled. */
  private Place place(CachedBlocks samples) {
    long memory = 0;
    long disk = 0;
    for (StorageStatus executor :
        session.sparkContext().env().blockManager().master().getStorageStatus()) {
      for (Map.Entry<BlockId, BlockStatus> block :
          CollectionConverters.asJava(executor.rddBlocks()).entrySet()) {
        if (block.getKey() instanceof RDDBlockId id && id.rddId() == samples.rddId()) {
          memory += block.getValue().memSize();
          disk += block.getValue().diskSize();
        }
      }
    }
    return disk == 0 ? Place.MEMORY : memory == 0 ? Place.DISK : Place.BOTH;
  }

  private static OptimizerBuilder pca() {
    return Optimizer.builder()
        .set("objective", Map.of("type", "pca", "components", 3, "form-covariance", false));
  }

  private static double perIteration(List<Double> times) {
    return 1e3 * (times.get(times.size() - 1) - times.get(0)) / (times.size() - 1);
  }

  private static String local(int count) {
    DMatrixRMaj rows = new DMatrixRMaj(count, WIDTH);
    SplittableRandom random = new SplittableRandom(1);
    Arrays.setAll(rows.data, k -> random.nextDouble() * Math.sqrt(12 * (WIDTH - k % WIDTH)));
    List<Double> times = new ArrayList<>();
    pca()
        .set("objective.data", rows)
        .build()
        .newRun()
        .listener(now -> times.add(now.seconds()))
        .solve();
    return String.format(Locale.ROOT, "%.0f", perIteration(times));
  }
}
