package org.tangentia.openblas.internal;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Keeps the native scratch memory of one back end between calls. After {@link #close}, calls still
 * get memory, but it is freed as soon as they release it.
 */
final class ScratchPool {
  /** The most doubles that stay allocated between calls: 64 MiB. */
  private static final long MAX_IDLE_LENGTH = 1 << 23;

  private final Deque<Scratch> idle = new ArrayDeque<>();
  private long idleLength;
  private boolean closed;

  synchronized Scratch take() {
    Scratch scratch = idle.pollFirst();
    if (scratch == null) {
      return new Scratch(this);
    }
    idleLength -= scratch.length();
    return scratch;
  }

  synchronized void release(Scratch scratch) {
    if (closed || idleLength + scratch.length() > MAX_IDLE_LENGTH) {
      scratch.free();
    } else {
      idleLength += scratch.length();
      idle.addFirst(scratch);
    }
  }

  synchronized void close() {
    closed = true;
    idle.forEach(Scratch::free);
    idle.clear();
    idleLength = 0;
  }
}
