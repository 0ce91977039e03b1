package org.tangentia.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** SIGTERM ends a run on Spark as it ends a local one. */
class SignalsIT {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void sigtermCancelsTheRunAndWritesItsAnswers(boolean submitted) throws Exception {
    Random random = new Random(1);
    Files.write(
        folder.resolve("rows.csv"),
        Stream.generate(
                () ->
                    random.doubles(20).mapToObj(Double::toString).collect(Collectors.joining(",")))
            .limit(200)
            .toList());
    // The steps are so short that the run cannot end by itself.
    String config =
        Files.writeString(
                folder.resolve("run.conf"),
                """
                objective { type = pca, data = rows.csv, components = 2, form-covariance = false }
                objective.engine { type = spark, master = "local[2]" }
                start = random, direction = steepest-descent
                line-search { type = armijo, initial-step = 1e-6 }
                stop { gradient-norm = 0, max-iterations = 1000000 }
                output { point = x.csv, mean = mean.csv, checkpoint = run.ckpt, checkpoint-interval = 0s }
                """)
            .toString();
    try (Cluster programs = new Cluster(folder)) {
      Process run =
          submitted
              ? programs.spark(
                  "run",
                  "deploy.SparkSubmit",
                  "--master",
                  "local[2]",
                  Cluster.ROOT.resolve("plugins/spark/target/tangentia-submit.jar").toString(),
                  "run",
                  config,
                  "--json")
              : programs.run(
                  "run",
                  List.of(
                      Cluster.ROOT
                          .resolve("app/target/distribution/tangentia/bin/tangentia")
                          .toString(),
                      "run",
                      config,
                      "--json",
                      "--plugins",
                      Cluster.PLUGIN.toString()));
      while (!Files.exists(folder.resolve("run.ckpt"))) {
        assertThat(run.isAlive()).as(programs.printed("run", "err")).isTrue();
        Thread.sleep(20);
      }
      run.destroy();

      assertThat(run.waitFor(5, TimeUnit.MINUTES)).as("the process ends").isTrue();
      assertThat(run.exitValue()).as(programs.printed("run", "err")).isEqualTo(1);
      assertThat(ConfigFactory.parseString(programs.printed("run", "out")).getString("status"))
          .isEqualTo("cancelled");
      assertThat(folder.resolve("x.csv")).content().hasLineCount(20);
      assertThat(folder.resolve("mean.csv")).isNotEmptyFile();
      assertThat(folder.resolve("spark/scratch")).as("Spark's own files").isEmptyDirectory();
    }
  }
}
