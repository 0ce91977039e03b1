package org.tangentia.internal.minimizer;

import java.util.Optional;
import org.tangentia.run.Progress;

/** The caller's side of a run. */
public interface IterationCallback {
  /** Sees the start and every later iterate. Returns a reason to stop there, if it has one. */
  Optional<String> onIterate(Progress progress);

  /** Whether the caller wants the run to end now, even within an iteration. */
  boolean isCancelled();

  /** Whether to call {@link #save}. Without it, the run spares copying its memory. */
  default boolean savesStates() {
    return false;
  }

  /** Gets the state at the beginning of each iteration, for a checkpoint. */
  default void save(SavedState state) {}
}
