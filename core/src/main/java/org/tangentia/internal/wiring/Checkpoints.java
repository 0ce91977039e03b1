package org.tangentia.internal.wiring;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tangentia.internal.config.FileErrors;
import org.tangentia.internal.engine.Outcome;
import org.tangentia.internal.engine.State;

/** Writes the checkpoints of one run: now and then, and when it has ended. */
final class Checkpoints implements Consumer<State> {
  private static final Duration LEAST_INTERVAL = Duration.ofSeconds(2);

  /** By default, writing takes at most one part in so many of the time. */
  private static final int WORK_PER_WRITE = 20;

  private final Path path;
  private final Plan plan;
  private final Fingerprint fingerprint;
  private Duration interval;
  private long lastNanos = System.nanoTime();
  private @Nullable State unwritten;

  Checkpoints(Path path, Plan plan) {
    this.path = path;
    this.plan = plan;
    this.fingerprint = Fingerprint.of(plan.recipe());
    this.interval = plan.outputs().checkpointInterval().orElse(LEAST_INTERVAL);
  }

  @Override
  public void accept(State state) {
    unwritten = state;
    long now = System.nanoTime();
    if (Duration.ofNanos(now - lastNanos).compareTo(interval) < 0) {
      return;
    }
    try {
      write();
    } catch (IOException e) {
      plan.note("cannot write " + path + ": " + FileErrors.reason(e) + ". The run goes on.");
    }
    lastNanos = System.nanoTime();
    Duration fair = Duration.ofNanos(WORK_PER_WRITE * (lastNanos - now));
    interval =
        plan.outputs().checkpointInterval().orElse(Collections.max(List.of(fair, LEAST_INTERVAL)));
  }

  /** Writes the last state, and returns a failed outcome if that cannot be done. */
  Outcome finish(Outcome outcome) {
    try {
      write();
      return outcome;
    } catch (IOException e) {
      return Outputs.unwritten(outcome, path, e);
    }
  }

  private void write() throws IOException {
    if (unwritten != null) {
      new CheckpointFile(fingerprint, unwritten).write(path);
      unwritten = null;
    }
  }
}
