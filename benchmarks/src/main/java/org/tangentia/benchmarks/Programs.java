package org.tangentia.benchmarks;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Stream;

/** Runs the launcher and Python as a user would. */
final class Programs {
  static final Path ROOT = Path.of(System.getProperty("tangentia.root", "."));
  static final Path LAUNCHER = ROOT.resolve("tangentia");

  static final Path SHARED =
      Path.of(System.getProperty("tangentia.shared", ROOT.resolve("../shared").toString()))
          .toAbsolutePath();

  private Programs() {}

  /** What a process printed, and how long it lived. */
  record Output(String text, double seconds) {
    Config json() {
      return ConfigFactory.parseString(text);
    }
  }

  /** Runs a command that must end with status 0, or 1 for an unconverged solve. */
  static Output run(Map<String, String> environment, Object... command)
      throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList());
    builder.environment().putAll(environment);
    long begin = System.nanoTime();
    Process process = builder.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String text = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() > (command[0].equals(LAUNCHER) ? 1 : 0)) {
      throw new IOException(Arrays.toString(command) + " ended with status " + process.exitValue());
    }
    return new Output(text, (System.nanoTime() - begin) / 1e9);
  }

  static Output run(Object... command) throws IOException, InterruptedException {
    return run(Map.of(), command);
  }

  static void delete(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
