package org.tangentia.app.internal;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.tangentia.run.Cancellation;

/**
 * Turns Ctrl-C and SIGTERM into a cancellation, and holds the process until the command has written
 * its outputs and printed its result.
 */
final class Shutdown {
  /** How long an objective that does not return may keep the process alive. */
  private static final int PATIENCE_SECONDS = 30;

  private final Cancellation token = new Cancellation();
  private final CompletableFuture<Integer> status = new CompletableFuture<>();
  private volatile boolean armed;

  /**
   * Returns the token that a signal cancels. Before this call, a signal ends the process at once.
   */
  Cancellation arm() {
    armed = true;
    return token;
  }

  void finished(int exitStatus) {
    status.complete(exitStatus);
  }

  /** The work of the JVM's shutdown hook. */
  void hook() {
    if (armed && !status.isDone()) {
      token.cancel();
      // System.exit blocks once a shutdown has begun, so the status is given here.
      Runtime.getRuntime()
          .halt(status.completeOnTimeout(Exit.FAILED, PATIENCE_SECONDS, TimeUnit.SECONDS).join());
    }
  }
}
