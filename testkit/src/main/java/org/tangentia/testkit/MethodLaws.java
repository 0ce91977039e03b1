package org.tangentia.testkit;

import static org.tangentia.internal.check.Measurements.require;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.Optimizer;
import org.tangentia.OptimizerBuilder;
import org.tangentia.Run;
import org.tangentia.internal.check.Law;
import org.tangentia.internal.check.Measurements;
import org.tangentia.run.Result;
import org.tangentia.run.Status;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Solver;
import org.tangentia.testkit.Reference.Task;

/**
 * The laws that direction rules, line searches and solvers share, each tried as a whole method.
 *
 * @param methods makes a new instance of the plugin at each call
 */
record MethodLaws(Supplier<Solver> methods) {
  private static final int MAX_EVALUATIONS = 100_000;

  List<Law> all() {
    return List.of(
        onTasks("reaches the minimum", (task, seed) -> reach(task, methods.get(), seed)),
        onTasks("works from an empty memory", this::forgets),
        onTasks("inputs are left unchanged", this::leavesInputs),
        onTasks("resumes from a checkpoint", this::resumes),
        onTasks("no shared state", this::sharesNothing),
        new Law("a trial with no value is rejected", this::survivesNaN),
        new Law("work is bounded", this::isBounded));
  }

  static Law onTasks(String name, ObjLongConsumer<Task> test) {
    return new Law(
        name,
        random -> {
          for (Task task : Reference.tasks()) {
            try {
              test.accept(task, random.nextLong());
            } catch (Law.Broken e) {
              throw new Law.Broken("on " + task.name() + ", " + e.getMessage());
            }
          }
          return "holds";
        });
  }

  static void reach(Task task, Solver solver, long seed) {
    Optimizer optimizer = task.builder().solver(solver).set("stop.gradient-norm", 1e-7).build();
    requireMinimum(solve(optimizer.newRun().seed(seed)), task.minimum());
  }

  private static void requireMinimum(Result result, double minimum) {
    require(
        result.status() == Status.CONVERGED, "the run ended " + result + ". " + result.message());
    Measurements.small("the minimum is missed", result.cost() - minimum, minimum, 1e-10);
  }

  /** Solves, and passes on what a wrapper of the plugin found. */
  private static Result solve(Run run) {
    Result result = run.solve();
    if (result.failure().orElse(null) instanceof Law.Broken broken) {
      throw broken;
    }
    require(result.status() != Status.FAILED, result.message());
    return result;
  }

  private void forgets(Task task, long seed) {
    Solver solver = methods.get();
    AtomicInteger calls = new AtomicInteger();
    Solver forgetful =
        (x, memory) -> {
          if (calls.incrementAndGet() == 2 || calls.get() == 5) {
            memory.clear();
          }
          return solver.step(x, memory);
        };
    reach(task, forgetful, seed);
  }

  private void leavesInputs(Task task, long seed) {
    Solver solver = methods.get();
    Solver watched =
        (x, memory) -> {
          Inputs inputs = new Inputs();
          inputs.watch("the point", x.space().point());
          inputs.watch("the gradient", x.gradient());
          inputs.watch("the Euclidean gradient", x.euclideanGradient());
          watch(memory, inputs);
          Optional<Iterate> step = solver.step(x, memory);
          inputs.requireUnchanged();
          return step;
        };
    solve(brief(task, watched, 8).build().newRun().seed(seed));
  }

  private static void watch(Memory memory, Inputs inputs) {
    memory
        .matrices()
        .forEach(
            (name, list) ->
                list.forEach(matrix -> inputs.watch("the memory's matrix '" + name + "'", matrix)));
    memory.parts().values().forEach(part -> watch(part, inputs));
  }

  private static OptimizerBuilder brief(Task task, Solver solver, int iterations) {
    return task.builder()
        .solver(solver)
        .set("stop", Map.of("gradient-norm", 0, "max-iterations", iterations));
  }

  private void resumes(Task task, long seed) {
    try {
      Path file = Files.createTempFile("tangentia", ".ckpt");
      try {
        Result whole = solve(brief(task, methods.get(), 6).build().newRun().seed(seed));
        solve(
            brief(task, methods.get(), 3)
                .set("output.checkpoint", file)
                .build()
                .newRun()
                .seed(seed));
        Result resumed = solve(brief(task, methods.get(), 6).build().newRun().resume(file));
        require(
            Inputs.identical(resumed.point(), whole.point()),
            "a resumed run ends elsewhere: keep all state in the Memory");
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void sharesNothing(Task task, long seed) {
    Optimizer shared = brief(task, methods.get(), 6).build();
    List<Result> together = Threads.atOnce(i -> solve(shared.newRun().seed(seed + i)));
    for (int i = 0; i < together.size(); i++) {
      DMatrixRMaj alone =
          solve(brief(task, methods.get(), 6).build().newRun().seed(seed + i)).point();
      require(
          Inputs.identical(together.get(i).point(), alone),
          "runs that share the plugin end elsewhere than alone");
    }
  }

  /** Σ 50 (x − ln x) from beyond its minimum at 1, where a long step ends at x &lt; 0. */
  private String survivesNaN(RandomGenerator random) {
    Objective barrier =
        Objective.of(
            x -> CommonOps_DDRM.elementSum(Reference.map(x, t -> 50 * (t - Math.log(t)))),
            x -> Reference.map(x, t -> 50 - 50 / t));
    OptimizerBuilder builder =
        new Task("", Reference.flat(), barrier, 0).builder().solver(methods.get());
    double[] start = random.doubles(Reference.SIZE, 2, 4).toArray();
    requireMinimum(
        solve(builder.set("start", start).set("stop.gradient-norm", 1e-6).build().newRun()),
        50 * Reference.SIZE);
    return "holds";
  }

  /** The cost has no value but at the start, so that no step can be found. */
  private String isBounded(RandomGenerator random) {
    DMatrixRMaj start = Matrices.gaussian(Reference.SHAPE, random);
    Objective island = Objective.of(x -> Inputs.identical(x, start) ? 1 : Double.NaN, x -> start);
    AtomicInteger calls = new AtomicInteger();
    Objective counted =
        x -> {
          require(
              calls.incrementAndGet() <= MAX_EVALUATIONS,
              "it tried " + MAX_EVALUATIONS + " points with no value, and did not give up");
          return island.at(x);
        };
    Result result =
        solve(
            new Task("", Reference.flat(), counted, 0)
                .builder()
                .solver(methods.get())
                .build()
                .newRun()
                .start(start));
    require(result.status() == Status.STALLED, "with no step to find, the run ended " + result);
    return "it gave up after " + calls + " points";
  }
}
