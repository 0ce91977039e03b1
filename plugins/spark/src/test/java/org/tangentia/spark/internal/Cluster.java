package org.tangentia.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A standalone master and two workers on 127.0.0.1, from the jars of the plugin folder. */
final class Cluster implements AutoCloseable {
  static final Path ROOT = Path.of(System.getProperty("tangentia.root"));
  static final Path PLUGIN = ROOT.resolve("plugins/spark/target/plugin");

  final String url;
  final List<Process> workers = new ArrayList<>();
  private final List<Process> started = new ArrayList<>();
  private final Set<ProcessHandle> seen = new HashSet<>();
  private final Path home;

  Cluster(Path folder) throws IOException {
    home = Files.createDirectories(folder.resolve("spark/jars")).getParent();
    Files.writeString(home.resolve("RELEASE"), "");
    try (Stream<Path> jars = Files.list(PLUGIN.resolve("spark"))) {
      for (Path jar :
          jars.filter(file -> !file.getFileName().toString().startsWith("tangentia")).toList()) {
        Files.createSymbolicLink(home.resolve("jars").resolve(jar.getFileName()), jar);
      }
    }
    try (java.net.ServerSocket free =
        new java.net.ServerSocket(0, 1, java.net.InetAddress.getLoopbackAddress())) {
      url = "spark://127.0.0.1:" + free.getLocalPort();
    }
  }

  void start() throws IOException, InterruptedException {
    spark(
        "master",
        "deploy.master.Master",
        "--host",
        "127.0.0.1",
        "--port",
        url.substring(url.lastIndexOf(':') + 1),
        "--webui-port",
        "0");
    await("master", "ALIVE");
    for (String name : List.of("worker1", "worker2")) {
      workers.add(
          spark(
              name,
              "deploy.worker.Worker",
              "--host",
              "127.0.0.1",
              "--webui-port",
              "0",
              "--cores",
              "1",
              "--memory",
              "1g",
              "--work-dir",
              home.resolve(name).toString(),
              url));
    }
    await("worker1", "Successfully registered");
    await("worker2", "Successfully registered");
  }

  Process spark(String name, String main, String... arguments) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin/java").toString(),
                "-Xmx700m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Dspark.master.rest.enabled=false",
                "-cp",
                home.resolve("jars") + "/*"));
    command.addAll(List.of(System.getProperty("spark.opens").split(" ", -1)));
    command.add("org.apache.spark." + main);
    command.addAll(List.of(arguments));
    return run(name, command);
  }

  Process run(String name, List<String> command) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(home.toFile())
            .redirectOutput(home.resolve(name + ".out").toFile())
            .redirectError(home.resolve(name + ".err").toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "SPARK_HOME",
                home.toString(),
                "SPARK_SCALA_VERSION",
                "2.13",
                "SPARK_LOCAL_IP",
                "127.0.0.1",
                "SPARK_LOCAL_DIRS",
                home.resolve("scratch").toString(),
                "JAVA_HOME",
                System.getProperty("java.home")));
    started.add(builder.start());
    return started.get(started.size() - 1);
  }

  String printed(String name, String stream) throws IOException {
    return Files.readString(home.resolve(name + "." + stream), StandardCharsets.ISO_8859_1);
  }

  void await(String name, String text) throws IOException, InterruptedException {
    for (int tries = 0; !printed(name, "err").contains(text); tries++) {
      assertThat(tries)
          .as("%s prints '%s':%n%s", name, text, printed(name, "err"))
          .isLessThan(9000);
      Thread.sleep(20);
    }
  }

  /** Returns the standard output of a process that must succeed. */
  String finish(String name, Process process) throws IOException, InterruptedException {
    assertThat(process.waitFor(5, TimeUnit.MINUTES) && process.exitValue() == 0)
        .as(printed(name, "out") + printed(name, "err"))
        .isTrue();
    return printed(name, "out");
  }

  /** The processes that were alive when it was closed, with those that they had started. */
  Set<ProcessHandle> processes() {
    return seen;
  }

  @Override
  public void close() {
    for (Process process : started) {
      seen.add(process.toHandle());
      process.descendants().forEach(seen::add);
    }
    seen.forEach(ProcessHandle::destroyForcibly);
    seen.forEach(
        process -> process.onExit().completeOnTimeout(process, 30, TimeUnit.SECONDS).join());
  }
}
