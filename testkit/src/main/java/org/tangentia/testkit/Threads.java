package org.tangentia.testkit;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.function.IntFunction;
import org.tangentia.internal.check.Law;

/** Runs a task on several threads at once. */
final class Threads {
  static final int COUNT = 4;

  private Threads() {}

  static <T> List<T> atOnce(IntFunction<T> task) {
    ExecutorService threads = Executors.newFixedThreadPool(COUNT);
    Phaser gate = new Phaser(COUNT);
    try {
      List<CompletableFuture<T>> results = new ArrayList<>();
      for (int i = 0; i < COUNT; i++) {
        int index = i;
        results.add(
            CompletableFuture.supplyAsync(
                () -> {
                  gate.arriveAndAwaitAdvance();
                  return task.apply(index);
                },
                threads));
      }
      return results.stream().map(CompletableFuture::join).toList();
    } catch (CompletionException e) {
      throw new Law.Broken("on several threads at once it threw " + e.getCause());
    } finally {
      threads.shutdown();
    }
  }
}
