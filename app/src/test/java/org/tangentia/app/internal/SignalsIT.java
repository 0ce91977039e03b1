package org.tangentia.app.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs that are stopped from outside. */
class SignalsIT {
  private static final int KILLS = 20;

  @TempDir Path folder;
  private Shell shell;

  /** A long run, which writes a checkpoint at every iteration so that kills land within writes. */
  @BeforeEach
  void writeTheJob() throws IOException {
    shell = new Shell(folder);
    int n = 1000;
    StringBuilder chain =
        new StringBuilder(
            "%%MatrixMarket matrix coordinate real symmetric\n"
                + n
                + " "
                + n
                + " "
                + (2 * n - 1)
                + "\n1 1 2\n");
    for (int i = 2; i <= n; i++) {
      chain.append(i + " " + i + " 2\n" + i + " " + (i - 1) + " -1\n");
    }
    Files.writeString(folder.resolve("chain.mtx"), chain);
    Files.writeString(
        folder.resolve("job.conf"),
        """
        objective { type = brockett, matrix = chain.mtx, weights = [3, 2, 1] }
        direction = steepest-descent, preconditioner = none, backend = ejml
        stop { max-iterations = 30000, gradient-norm = 0 }
        output { point = x.npy, checkpoint = run.ckpt, checkpoint-interval = 0s }
        """);
  }

  private Process startAndAwaitACheckpoint(Object... more) throws Exception {
    Path file = folder.resolve("run.ckpt");
    byte[] before = Files.exists(file) ? Files.readAllBytes(file) : null;
    Process process =
        shell.start(
            Stream.concat(Stream.of(Shell.LAUNCHER, "run", "job.conf", "--json"), Stream.of(more))
                .toArray());
    while (!Files.exists(file) || Arrays.equals(before, Files.readAllBytes(file))) {
      if (!process.isAlive()) {
        throw new AssertionError("it ended early: " + shell.finish(process));
      }
      Thread.sleep(2);
    }
    return process;
  }

  private void assertEndsLikeAnUnbrokenRun() throws Exception {
    Cli resumed =
        shell.finish(
            shell.start(
                Shell.LAUNCHER,
                "run",
                "job.conf",
                "--json",
                "--resume",
                "run.ckpt",
                "output.checkpoint-interval=1h"));
    Cli whole =
        shell.finish(
            shell.start(
                Shell.LAUNCHER,
                "run",
                "job.conf",
                "--json",
                "output.checkpoint=null",
                "output.point=whole.npy"));
    assertThat(resumed.json().withoutPath("seconds"))
        .isEqualTo(whole.json().withoutPath("seconds"));
    assertThat(folder.resolve("x.npy")).hasSameBinaryContentAs(folder.resolve("whole.npy"));
    assertThat(folder.toFile().list()).noneMatch(name -> name.endsWith(".tmp"));
  }

  @Test
  void aRunThatIsKilledAtRandomMomentsAlwaysResumes() throws Exception {
    Random random = new Random(1);
    for (int kill = 0; kill < KILLS; kill++) {
      Process process =
          kill == 0 ? startAndAwaitACheckpoint() : startAndAwaitACheckpoint("--resume", "run.ckpt");
      Thread.sleep(random.nextInt(200));
      assertThat(shell.finish(process.destroyForcibly()).status())
          .as("the status after SIGKILL")
          .isEqualTo(128 + 9);
    }
    assertEndsLikeAnUnbrokenRun();
  }

  /**
   * A shell's background job ignores SIGINT, and this JVM may be one, so env restores the signal.
   */
  @ParameterizedTest
  @ValueSource(strings = {"INT", "HUP"})
  void otherSignalsCancelTheRunToo(String signal) throws Exception {
    Process process =
        shell.start("env", "--default-signal", Shell.LAUNCHER, "run", "job.conf", "--json");
    while (process.isAlive() && !Files.exists(folder.resolve("run.ckpt"))) {
      Thread.sleep(2);
    }
    assertThat(
            new ProcessBuilder("sh", "-c", "kill -" + signal + " " + process.pid())
                .start()
                .waitFor())
        .isZero();
    Cli cli = shell.finish(process);
    assertThat(cli.json().getString("status")).isEqualTo("cancelled");
    assertThat(cli.status()).isEqualTo(1);
    assertThat(folder.resolve("x.npy")).exists();
  }

  @Test
  void sigtermWritesTheBestPointAndACheckpoint() throws Exception {
    Process process = startAndAwaitACheckpoint();
    process.destroy();
    Cli cli = shell.finish(process);
    assertThat(cli.json().getString("status")).isEqualTo("cancelled");
    assertThat(cli.status()).isEqualTo(1);
    Cli atThePoint =
        shell.finish(
            shell.start(
                Shell.LAUNCHER,
                "run",
                "job.conf",
                "--json",
                "output=null",
                "start=x.npy",
                "stop.max-iterations=0"));
    assertThat(atThePoint.json().getDouble("cost")).isEqualTo(cli.json().getDouble("cost"));
    assertEndsLikeAnUnbrokenRun();
  }
}
