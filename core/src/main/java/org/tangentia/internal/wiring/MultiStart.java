package org.tangentia.internal.wiring;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import org.tangentia.internal.config.FrameworkSettings;
import org.tangentia.internal.minimizer.IterationCallback;
import org.tangentia.internal.minimizer.RunResult;
import org.tangentia.internal.output.OutputFiles;
import org.tangentia.run.Cancellation;
import org.tangentia.run.Result;
import org.tangentia.run.Status;
import org.tangentia.spi.PluginException;

/** Solves from several starts on the host's executor. */
public final class MultiStart {
  private MultiStart() {}

  /**
   * Returns the results, best first, and writes the best one's point.
   *
   * @param callbacks makes each solve's watcher, which must also obey the given token
   */
  public static List<Result> solve(
      RunConfig config,
      List<InitialState> initialStates,
      Function<Cancellation, IterationCallback> callbacks,
      Executor executor) {
    OutputFiles outputs = config.outputs();
    if (outputs.trace().or(outputs::report).or(outputs::checkpoint).isPresent()) {
      config.note("several starts write no trace, report or checkpoint");
    }
    Cancellation all = new Cancellation();
    List<FutureTask<RunResult>> tasks = new ArrayList<>();
    List<RunResult> results = new ArrayList<>();
    try {
      for (InitialState initialState : initialStates) {
        FutureTask<RunResult> task =
            new FutureTask<>(
                new SolveTask(config, initialState, callbacks.apply(all), OutputFiles.NONE)::run);
        executor.execute(task);
        tasks.add(task);
      }
      for (FutureTask<RunResult> task : tasks) {
        results.add(await(task, all));
      }
    } finally {
      // If the executor or a plugin threw, the other solves must not run on unseen.
      all.cancel();
    }
    double sign = config.selection().general().get(FrameworkSettings.MAXIMIZE) ? -1 : 1;
    // Before convergence, a low cost may come from breaking a constraint.
    boolean constrained = !config.selection().constraints().isEmpty();
    results.sort(
        Comparator.comparing((RunResult o) -> o.status() == Status.FAILED)
            .thenComparing(o -> constrained && o.status() != Status.CONVERGED)
            .thenComparingDouble(o -> sign * o.cost()));
    results.set(0, outputs.writeMatrices(results.get(0)));
    return List.copyOf(results);
  }

  private static RunResult await(FutureTask<RunResult> task, Cancellation all) {
    boolean interrupted = Thread.interrupted();
    try {
      while (true) {
        if (interrupted) {
          // An executor that is shutting down may never run the task. Cancelled, it ends at once.
          all.cancel();
          task.run();
        }
        try {
          return task.get();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException thrown
          ? thrown
          : new PluginException("a solve failed: " + e.getCause(), e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
