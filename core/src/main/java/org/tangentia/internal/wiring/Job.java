package org.tangentia.internal.wiring;

import java.util.SplittableRandom;

import java.util.Optional;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.engine.Driver;
import org.tangentia.internal.engine.Outcome;
import org.tangentia.internal.engine.Watcher;

/**
 * One solve of a plan.
 *
 * @param start the start; without one, a random point from the seed
 */
public record Job(
    Plan plan, Optional<DMatrixRMaj> start, long seed, Watcher watcher, Outputs outputs) {
  /** Random's sequence is the same on every JVM, but near seeds begin alike unless they are mixed. */
private Random random() { return new Random(new SplittableRandom(seed).nextLong()); }

/** Solves, and writes the outputs. */
  public Outcome run() {
    long begin = System.nanoTime();
    Optional<Trace> trace = outputs.trace().map(Trace::new);
    Watcher traced =
        progress -> {
          trace.ifPresent(rows -> rows.accept(progress));
          return watcher.see(progress);
        };
    Outcome outcome =
        plan.withPlugins(
            setup -> {
              DMatrixRMaj x =
                  start.orElseGet(() -> setup.problem().manifold().randomPoint(random()));
              return new Driver(setup, plan.limits(), traced, begin).run(x);
            });
    Outcome written = outputs.writePoint(outcome);
    return trace.map(rows -> rows.finish(written)).orElse(written);
  }
}
