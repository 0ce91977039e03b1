package org.tangentia.internal.engine;

import java.util.Optional;
import java.util.function.Consumer;
import org.tangentia.internal.catalog.Faults;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Solver.Assessment;

/** Runs a solver from a start until something ends the run. One instance serves one run. */
public final class Driver {
  private final Course course;
  private final State first;

  /** Takes the {@link System#nanoTime} at which the work on this solve began. */
  public Driver(Setup setup, State first, Limits limits, Watcher watcher, long beginNanos) {
    this.course = new Course(setup, first, limits, watcher, beginNanos);
    this.first = first;
  }

  /** Hands the state at the beginning of each iteration to a keeper of checkpoints. */
  public void keepStates(Consumer<State> receiver) {
    course.keeper = receiver;
  }

  /** Solves. Whatever a plugin throws, the outcome holds the last good point. */
  public Outcome run() {
    try {
      Point x = new Point(course.scene, first.point(), first.carried());
      if (!Double.isFinite(x.cost())) {
        return notFinite("cost");
      }
      Optional<Assessment> assessment =
          course.scene.setup.solver().assess(x, course.memory.part("solver"));
      if (!Double.isFinite(
          assessment
              .map(Assessment::witness)
              .orElse(Optional.of(x))
              .map(Iterate::gradientNorm)
              .orElse(0.0))) {
        return notFinite("gradient");
      }
      course.begin(x);
      return assessment.isPresent()
          ? new AssessedLoop(course, x, assessment.get()).run()
          : new SmoothLoop(course, x).run();
    } catch (Exception | LinkageError | AssertionError | VirtualMachineError e) {
      return course.failure(
          "Failed after " + course.iterations() + " iterations: " + Faults.explain(e), e);
    }
  }

  private Outcome notFinite(String what) {
    return course.failure(
        "The " + what + " is not finite at the start. Check the data, or give another start.",
        null);
  }
}
