package org.tangentia.internal.checkpoint;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tangentia.internal.config.FileErrors;
import org.tangentia.internal.minimizer.RunResult;
import org.tangentia.internal.minimizer.SavedState;
import org.tangentia.internal.output.OutputFiles;

/** Writes the checkpoints of one run: at intervals, and when it has ended. */
public final class CheckpointWriter {
  /** By default a killed run loses at most about this much work, if its state is small. */
  private static final Duration LEAST_INTERVAL = Duration.ofSeconds(2);

  /** By default, writing takes at most one part in so many of the time. */
  private static final int WORK_PER_WRITE = 20;

  private final Path path;
  private final Fingerprint fingerprint;
  private final Optional<Duration> givenInterval;
  private final Consumer<String> notes;
  private Duration interval;
  private long lastNanos = System.nanoTime();
  private @Nullable SavedState unwritten;

  public CheckpointWriter(
      Path path,
      Fingerprint fingerprint,
      Optional<Duration> givenInterval,
      Consumer<String> notes) {
    this.path = path;
    this.fingerprint = fingerprint;
    this.givenInterval = givenInterval;
    this.notes = notes;
    this.interval = givenInterval.orElse(LEAST_INTERVAL);
  }

  /** Takes the newest state, and writes it if the interval has passed. */
  public void offer(SavedState state) {
    unwritten = state;
    long now = System.nanoTime();
    if (Duration.ofNanos(now - lastNanos).compareTo(interval) < 0) {
      return;
    }
    try {
      write();
    } catch (IOException e) {
      notes.accept("cannot write " + path + ": " + FileErrors.reason(e) + ". The run goes on.");
    }
    lastNanos = System.nanoTime();
    Duration affordable = Duration.ofNanos(WORK_PER_WRITE * (lastNanos - now));
    interval = givenInterval.orElse(Collections.max(List.of(affordable, LEAST_INTERVAL)));
  }

  /** Writes the last state, and returns a failed result if that cannot be done. */
  public RunResult finish(RunResult result) {
    try {
      write();
      return result;
    } catch (IOException e) {
      return OutputFiles.unwritten(result, path, e);
    }
  }

  private void write() throws IOException {
    if (unwritten != null) {
      new CheckpointFile(fingerprint, unwritten).write(path);
      unwritten = null;
    }
  }
}
