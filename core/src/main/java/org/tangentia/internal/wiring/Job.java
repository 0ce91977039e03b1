package org.tangentia.internal.wiring;

import java.nio.file.Files;
import java.util.Map;
import java.util.Optional;
import org.tangentia.internal.engine.Driver;
import org.tangentia.internal.engine.Outcome;
import org.tangentia.internal.engine.Setup;
import org.tangentia.internal.engine.Watcher;
import org.tangentia.run.Progress;

/** One solve of a plan. */
public record Job(Plan plan, Beginning beginning, Watcher watcher, Outputs outputs) {
  /** Solves, and writes the outputs. */
  public Outcome run() {
    long begin = System.nanoTime();
    Optional<Trace> trace =
        outputs.trace().map(path -> new Trace(path, beginning.resumes(), plan::note));
    Optional<Checkpoints> checkpoints =
        outputs.checkpoint().map(path -> new Checkpoints(path, plan));
    if (beginning.resumes()) {
      outputs.sweep(plan::note);
    } else {
      outputs
          .checkpoint()
          .filter(Files::exists)
          .ifPresent(
              path -> plan.note(path + " will be replaced; resume from it to go on instead"));
    }
    History history = new History();
    Optional<Stopwatch> stopwatch = outputs.report().map(path -> new Stopwatch());
    Outcome outcome =
        plan.withPlugins(
            plain -> {
              Setup setup = stopwatch.isPresent() ? stopwatch.get().time(plain) : plain;
              Driver driver =
                  new Driver(
                      setup, beginning.state(setup), plan.limits(), traced(trace, history), begin);
              checkpoints.ifPresent(driver::keepStates);
              return driver.run();
            });
    Map<String, Double> seconds = stopwatch.isPresent() ? stopwatch.get().stop() : Map.of();
    outcome = outputs.writeMatrices(outcome);
    if (checkpoints.isPresent()) {
      outcome = checkpoints.get().finish(outcome);
    }
    outcome = trace.isPresent() ? trace.get().finish(outcome) : outcome;
    return outputs.writeReport(outcome, history, seconds, plan.configuration());
  }

  private Watcher traced(Optional<Trace> trace, History history) {
    return new Watcher() {
      @Override
      public Optional<String> see(Progress progress) {
        trace.ifPresent(rows -> rows.accept(progress));
        if (outputs.report().isPresent()) {
          history.accept(progress);
        }
        return watcher.see(progress);
      }

      @Override
      public boolean isCancelled() {
        return watcher.isCancelled();
      }
    };
  }
}
