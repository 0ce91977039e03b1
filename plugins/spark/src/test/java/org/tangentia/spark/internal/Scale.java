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
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.Optimizer;
import org.tangentia.OptimizerBuilder;
import org.tangentia.run.Result;
import org.tangentia.spark.SparkSamples;
import org.tangentia.spi.Engine;

/**
 * The benchmark behind {@code benchmarks/run spark}: three principal components of generated rows
 * of 50 columns, by passes over the rows, on an embedded master with two cores and beside one
 * machine. The arguments are the numbers of rows.
 */
public final class Scale {
  private static final int WIDTH = 50;

  private Scale() {}

  public static void main(String[] arguments) {
    SparkSession session = Sessions.get(Optional.of("local[2]"), Map.of());
    AtomicLong returned = new AtomicLong();
    session
        .sparkContext()
        .addSparkListener(
            new org.apache.spark.scheduler.SparkListener() {
              @Override
              public void onTaskEnd(org.apache.spark.scheduler.SparkListenerTaskEnd task) {
                returned.addAndGet(task.taskMetrics().resultSize());
              }
            });
    System.out.println("heap: " + (Runtime.getRuntime().maxMemory() >> 20) + " MiB");
    System.out.println(
        "| rows | partitions | iterations | passes in an iteration | ms per iteration | the same without Spark | bytes back per pass | formed, s | largest variance |");
    System.out.println("|---:|---:|---:|---|---:|---:|---:|---:|---:|");
    for (int count :
        arguments.length == 0
            ? List.of(10_000, 100_000, 1_000_000, 10_000_000)
            : Stream.of(arguments).map(Integer::valueOf).toList()) {
      int partitions = Math.max(2, count / 125_000);
      // Column j is uniform, with the variance 50 − j.
      String[] columns =
          IntStream.range(0, WIDTH)
              .mapToObj(j -> "rand(" + 1000 * j + ") * " + Math.sqrt(12 * (WIDTH - j)) + "D")
              .toArray(String[]::new);
      try (SparkSamples samples =
          SparkSamples.of(session.range(0, count, 1, partitions).selectExpr(columns))) {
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
        System.out.printf(
            Locale.ROOT,
            "| %,d | %d | %d (%s) | %s | %.0f | %s | %,d | %.1f | %.3f |%n",
            count,
            partitions,
            result.iterations(),
            result.status(),
            tally,
            perIteration(times),
            count > 1_000_000 ? "" : local(count),
            perPass,
            builder.set("objective.form-covariance", true).build().solve().seconds(),
            (Double) ((List<?>) result.details().get("variances")).get(0));
      }
    }
    session.stop();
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
