package org.tangentia.internal.engine;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tangentia.internal.engine.Outcome.Ending;
import org.tangentia.run.Status;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Solver.Assessment;

/** Iterates a solver that says for itself how a point stands. The last iterate is returned. */
final class AssessedLoop {
  private final Course course;
  private Point x;
  private Assessment assessment;

  AssessedLoop(Course course, Point start, Assessment assessment) {
    this.course = course;
    this.x = start;
    this.assessment = assessment;
  }

  Outcome run() {
    Ending ending = null;
    try {
      while (ending == null) {
        ending = iterate();
      }
    } catch (Scene.Abandoned e) {
      ending = course.abandoned();
    }
    return course.finish(ending, x, assessment.cost(), gradientNorm(), assessment.details());
  }

  private @Nullable Ending iterate() {
    course.keep(x);
    Ending converged = converged(course.iterations() % SmoothLoop.REFRESH_PERIOD == 0);
    Ending limit = course.limitReached();
    Ending stop = course.show(x, assessment.cost(), gradientNorm());
    if (converged != null || limit != null || stop != null) {
      return converged != null ? converged : limit != null ? limit : stop;
    }
    Point next = course.advance(x, end -> !Double.isNaN(Trials.finiteOrNaN(end::cost)));
    if (next == null) {
      return Objects.requireNonNullElse(
          converged(true),
          course.hasRunAway(x) ? Course.UNBOUNDED : new Ending(Status.STALLED, stalled()));
    }
    Assessment there =
        course
            .scene
            .setup
            .solver()
            .assess(next, course.memory.part("solver"))
            .orElseThrow(
                () -> new IllegalStateException("a solver must assess every point, or none"));
    if (!Double.isFinite(there.witness().map(Iterate::gradientNorm).orElse(0.0))) {
      return new Ending(Status.STALLED, "The gradient is not finite at the next point. Run check.");
    }
    assessment = there;
    x = next;
    return null;
  }

  private String stalled() {
    return assessment.settled() || course.scene.setup.problem().constraints().isEmpty()
        ? "No progress. Ask for less accuracy, or run check."
        : "No progress, and the constraints do not hold. They may contradict each other or the manifold; if not, try another start.";
  }

  /** An absolute bound on the gradient holds also for a solver that uses none. */
  private Optional<Point> witness() {
    return assessment
        .witness()
        .map(Point.class::cast)
        .or(() -> course.limits.gradientNorm().map(bound -> x));
  }

  private double gradientNorm() {
    return witness().map(Point::gradientNorm).orElse(Double.NaN);
  }

  private @Nullable Ending converged(boolean probe) {
    Point witness = witness().orElse(null);
    if (witness == null) {
      return assessment.settled()
          ? new Ending(
              Status.CONVERGED,
              "The search has shrunk to its tolerance without finding a better point. No gradient was tested.")
          : null;
    }
    boolean holds =
        (assessment.settled() || assessment.witness().isEmpty())
            && course.convergence.holds(witness, probe);
    return holds ? new Ending(Status.CONVERGED, course.convergence.describe(witness)) : null;
  }
}
