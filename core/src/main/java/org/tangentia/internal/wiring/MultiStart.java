package org.tangentia.internal.wiring;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import org.tangentia.internal.engine.Outcome;
import org.tangentia.internal.engine.Watcher;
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
   * @param watchers makes each solve's watcher, which must also obey the given token
   */
  public static List<Result> solve(
      Plan plan,
      List<Beginning> beginnings,
      Function<Cancellation, Watcher> watchers,
      Executor executor) {
    Outputs outputs = plan.outputs();
    if (outputs.trace().or(outputs::report).or(outputs::checkpoint).isPresent()) {
      plan.note("several starts write no trace, report or checkpoint");
    }
    Cancellation all = new Cancellation();
    List<FutureTask<Outcome>> tasks = new ArrayList<>();
    List<Outcome> outcomes = new ArrayList<>();
    try {
      for (Beginning beginning : beginnings) {
        FutureTask<Outcome> task =
            new FutureTask<>(new Job(plan, beginning, watchers.apply(all), Outputs.NONE)::run);
        executor.execute(task);
        tasks.add(task);
      }
      for (FutureTask<Outcome> task : tasks) {
        outcomes.add(await(task, all));
      }
    } finally {
      // If the executor or a plugin threw, the other solves must not run on unseen.
      all.cancel();
    }
    double sign = plan.recipe().general().get(Keys.MAXIMIZE) ? -1 : 1;
    // Before convergence, a low cost may come from breaking a constraint.
    boolean constrained = !plan.recipe().constraints().isEmpty();
    outcomes.sort(
        Comparator.comparing((Outcome o) -> o.status() == Status.FAILED)
            .thenComparing(o -> constrained && o.status() != Status.CONVERGED)
            .thenComparingDouble(o -> sign * o.cost()));
    outcomes.set(0, outputs.writeMatrices(outcomes.get(0)));
    return List.copyOf(outcomes);
  }

  private static Outcome await(FutureTask<Outcome> task, Cancellation all) {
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
