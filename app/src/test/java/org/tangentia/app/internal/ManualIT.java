package org.tangentia.app.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the manual's commands, page by page and in order, in a copy of the checkout. Maven skips the
 * tests there, since they are what is running.
 */
class ManualIT {
  /**
   * The long benchmarks, the script that this test is a part of, and the commands that make a
   * release.
   */
  private static final Pattern LEFT_OUT =
      Pattern.compile(
          "benchmarks/run (peers|line-model|scaling|problems|formula|powers|reading|spark|kernels)\\b.*|.*tangentia paper --full|\\.ci/.*|mvn .* deploy\\b.*");

  @TempDir static Path copy;

  @BeforeAll
  static void copyTheCheckout() throws Exception {
    Checkout.copyTo(copy);
    Files.writeString(copy.resolve(".mvn/maven.config"), "-DskipTests\n--batch-mode\n");
    // Spark's own script starts the same class, from the same jars.
    Files.writeString(
            copy.resolve("spark-submit"),
            """
        #!/bin/sh
        jars=$(find plugins/spark/target/plugin/spark -name '*.jar' ! -name 'tangentia*' | tr '\\n' :)
        opens=$(sed -n 's,.*<spark.opens>\\(--.*\\)</spark.opens>,\\1,p' plugins/spark/pom.xml)
        exec java $opens -Dspark.ui.enabled=false -cp "$jars" org.apache.spark.deploy.SparkSubmit "$@"
        """)
        .toFile()
        .setExecutable(true);
  }

  /** A command that the manual repeats runs once. */
  static List<String> commands() throws IOException {
    return Manual.snippets("sh").stream()
        .flatMap(snippet -> snippet.text().lines())
        .map(line -> line.replaceFirst("(^| +)#.*", ""))
        .filter(line -> !line.isBlank() && !LEFT_OUT.matcher(line).matches())
        .distinct()
        .toList();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void aCommandSucceeds(String command) throws Exception {
    Map<String, String> environment =
        Map.of(
            "PATH", copy + File.pathSeparator + System.getenv("PATH"),
            "MAVEN_OPTS", "-XX:TieredStopAtLevel=1",
            "MASTER", "local[2]",
            "SPARK_LOCAL_IP", "127.0.0.1");
    Shell shell = new Shell(copy, environment);
    Cli cli = shell.finish(shell.start("bash", "-e", "-o", "pipefail", "-c", command));
    assertThat(cli.status()).as(cli.out() + cli.err()).isZero();
  }
}
