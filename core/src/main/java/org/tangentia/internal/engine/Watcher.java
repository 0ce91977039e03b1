package org.tangentia.internal.engine;

import java.util.Optional;
import org.tangentia.run.Progress;

/** The caller's side of a run. */
public interface Watcher {
  /** Sees the start and every later iterate; returns a reason to stop there, if it has one. */
  Optional<String> see(Progress progress);

  /** Whether the caller wants the run to end now, even within an iteration. */
  boolean isCancelled();
}
