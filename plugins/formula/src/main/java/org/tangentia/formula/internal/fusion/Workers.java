package org.tangentia.formula.internal.fusion;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs numbered tasks on the calling thread, with help from the common pool. Waking a thread takes
 * as long as a short pass, so a helper waits briefly for the next pass before it leaves. The caller
 * never waits for a helper that has not begun a task.
 */
final class Workers {
  /** About the time that a solver spends between two short passes. */
  private static final long LINGER_NANOS = 200_000;

  private static final int MOST_HELPERS =
      Math.min(
          ForkJoinPool.getCommonPoolParallelism(), Runtime.getRuntime().availableProcessors() - 1);

  private static final AtomicReference<@Nullable Workers> OFFERED = new AtomicReference<>();
  private static final AtomicInteger HELPERS = new AtomicInteger();

  private final int count;
  private final IntConsumer task;
  private final AtomicInteger next = new AtomicInteger();
  private final CountDownLatch unfinished;
  private volatile @Nullable Throwable failure;

  private Workers(int count, IntConsumer task) {
    this.count = count;
    this.task = task;
    this.unfinished = new CountDownLatch(count);
  }

  static void forEach(int count, IntConsumer task) {
    if (count == 1) {
      task.accept(0);
      return;
    }
    Workers job = new Workers(count, task);
    OFFERED.set(job);
    for (int n = HELPERS.get(); n < Math.min(MOST_HELPERS, count - 1); n = HELPERS.get()) {
      if (HELPERS.compareAndSet(n, n + 1)) {
        ForkJoinPool.commonPool().execute(Workers::help);
      }
    }
    job.work();
    OFFERED.compareAndSet(job, null);
    job.await();
  }

  private static void help() {
    for (long last = System.nanoTime(); System.nanoTime() - last < LINGER_NANOS; ) {
      Workers job = OFFERED.get();
      if (job != null && job.next.get() < job.count) {
        job.work();
        last = System.nanoTime();
      }
      Thread.onSpinWait();
    }
    HELPERS.decrementAndGet();
  }

  private void work() {
    for (int k = next.getAndIncrement(); k < count; k = next.getAndIncrement()) {
      try {
        task.accept(k);
      } catch (RuntimeException | Error e) {
        failure = e;
      }
      unfinished.countDown();
    }
  }

  private void await() {
    for (long begin = System.nanoTime(); unfinished.getCount() > 0; ) {
      if (System.nanoTime() - begin < LINGER_NANOS) {
        Thread.onSpinWait();
      } else {
        LockSupport.parkNanos(LINGER_NANOS / 10);
      }
    }
    if (failure instanceof Error error) {
      throw error;
    }
    if (failure instanceof RuntimeException exception) {
      throw exception;
    }
  }
}
