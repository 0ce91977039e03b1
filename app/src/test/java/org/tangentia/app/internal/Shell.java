package org.tangentia.app.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** Runs programs as a user would, in a folder outside the checkout. */
record Shell(Path folder, Map<String, String> environment) {
  static final Path DISTRIBUTION = Cli.ROOT.resolve("app/target/distribution/tangentia");
  static final Path LAUNCHER = DISTRIBUTION.resolve("bin/tangentia");
  static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

  Shell(Path folder) {
    this(folder, Map.of());
  }

  Process start(Object... command) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList());
    // The JVM would announce these on standard error.
    builder
        .environment()
        .keySet()
        .removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
    builder.environment().putAll(environment);
    return builder
        .directory(folder.toFile())
        .redirectOutput(folder.resolve(".out").toFile())
        .redirectError(folder.resolve(".err").toFile())
        .start();
  }

  Cli finish(Process process) throws IOException, InterruptedException {
    try {
      assertThat(process.waitFor(10, TimeUnit.MINUTES)).as("the process ends").isTrue();
    } finally {
      process.destroyForcibly();
    }
    return new Cli(
        process.exitValue(),
        Files.readString(folder.resolve(".out")),
        Files.readString(folder.resolve(".err")));
  }

  /** Runs a command that must succeed. */
  Cli run(Object... command) throws IOException, InterruptedException {
    Cli cli = finish(start(command));
    assertThat(cli.status())
        .as("%s%n%s%s", Arrays.toString(command), cli.out(), cli.err())
        .isZero();
    return cli;
  }
}
