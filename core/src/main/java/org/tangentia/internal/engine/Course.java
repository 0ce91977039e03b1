package org.tangentia.internal.engine;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.internal.engine.Outcome.Ending;
import org.tangentia.run.Status;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;

/**
 * What every run does around its solver: limits, counts, the watcher, checkpoints and the outcome.
 */
final class Course {
  static final Ending CANCELLED =
      new Ending(Status.CANCELLED, "Cancelled; this is the best point so far.");

  static final Ending UNBOUNDED =
      new Ending(
          Status.STALLED, "The cost seems to be unbounded. Check the manifold, and maximize.");

  /** A run that stalls with a cost or a point of this size has most likely run off to infinity. */
  private static final double HUGE = 1e150;

  /** The most by which a result may miss the manifold. */
  private static final double DRIFT = 1e-6;

  static final String RESCALE =
      "If the data has large offsets or mixed units, centre and scale it.";

  final Scene scene;
  final Limits limits;
  final Memory memory;
  final Convergence convergence;
  @Nullable Consumer<State> keeper;

  private final Watcher watcher;
  private final long beginNanos;
  private final State first;
  private @Nullable Snapshot lastSeen;
  private double step;
  private long productsCounted;

  Course(Setup setup, State first, Limits limits, Watcher watcher, long beginNanos) {
    this.scene = new Scene(setup, first.point());
    this.first = first;
    this.limits = limits;
    this.watcher = watcher;
    this.beginNanos = beginNanos;
    this.memory = first.copyOfMemory();
    this.convergence = new Convergence(limits, memory.part("convergence"));
  }

  /** Starts the run at x, or takes up the counts of the run that is resumed. */
  void begin(Point x) {
    if (first.isStart()) {
      convergence.begin(x);
    } else {
      first.restore(scene);
      step = first.step();
      productsCounted = scene.setup.products().getAsLong();
    }
  }

  void keep(Point x) {
    if (keeper != null) {
      countProducts();
      keeper.accept(State.of(x, step, seconds(), memory));
    }
  }

  /** Shows an iterate to the watcher, and returns the ending if it wants one. */
  @Nullable Ending show(Point x, double cost, double gradientNorm) {
    Optional<String> stop = watcher.see(snapshot(x, cost, gradientNorm));
    return stop.map(reason -> new Ending(Status.CANCELLED, reason))
        .orElse(watcher.isCancelled() ? CANCELLED : null);
  }

  /** Runs one iteration of the solver, and returns its end if that is usable. */
  @Nullable Point advance(Point x, Predicate<Point> usable) {
    long before = scene.total(Counter.TRIALS);
    Iterate end;
    scene.abandon = () -> watcher.isCancelled() || isOutOfTime();
    try {
      end = scene.setup.solver().step(x, memory.part("solver")).orElse(null);
    } finally {
      scene.abandon = () -> false;
    }
    if (end != null && !(end instanceof Point own && own.scene.equals(scene))) {
      throw new IllegalStateException(
          "a solver must return an iterate of the run's own objective, reached from the one it was given");
    }
    Point next = end instanceof Point own && usable.test(own) ? own : null;
    Counter.BACKTRACKS.add(
        scene.counts, Math.max(0, scene.total(Counter.TRIALS) - before - (next == null ? 0 : 1)));
    if (next != null) {
      arrive(next);
    }
    return next;
  }

  void arrive(Point next) {
    scene.count(Counter.ITERATIONS);
    step = next.step;
  }

  @Nullable Ending limitReached() {
    if (iterations() >= limits.maxIterations()) {
      return new Ending(
          Status.ITERATION_LIMIT,
          "Not converged after "
              + iterations()
              + " iterations. Raise stop.max-iterations, or try another method. "
              + RESCALE);
    }
    return isOutOfTime()
        ? new Ending(
            Status.TIME_LIMIT,
            "Not converged in time. Raise stop.max-time, or try another method. " + RESCALE)
        : null;
  }

  /** The ending of an iteration that was cut short. */
  Ending abandoned() {
    return Objects.requireNonNullElse(limitReached(), CANCELLED);
  }

  /** A resumed run has the whole time again. */
  private boolean isOutOfTime() {
    return limits.maxTime().isPresent()
        && Duration.ofNanos(System.nanoTime() - beginNanos).compareTo(limits.maxTime().get()) >= 0;
  }

  Outcome finish(
      Ending ending, Point last, double cost, double gradientNorm, Map<String, Object> more) {
    Map<String, Object> details = new LinkedHashMap<>(last.evaluation.details());
    details.putAll(more);
    Map<String, DMatrixRMaj> answers = last.evaluation.answers();
    double error = scene.setup.manifoldFor(last.x).error(last.x);
    return new Outcome(
        snapshot(last, cost, gradientNorm),
        error <= DRIFT ? ending : drifted(ending, error),
        error,
        scene.setup.backend(),
        details,
        answers);
  }

  /** A verdict on a matrix that is no point means nothing. */
  private static Ending drifted(Ending ending, double error) {
    boolean verdict =
        ending.status() == Status.CONVERGED
            || (ending.status() == Status.STALLED && !ending.equals(UNBOUNDED));
    return verdict
        ? new Ending(
            Status.FAILED,
            String.format(
                Locale.ROOT,
                "The point has left the manifold by %.2g. The retraction is wrong, or lets rounding errors add up: run check, or choose another.",
                error))
        : ending;
  }

  /** Reports from what is already known, without calling the objective again. */
  Outcome failure(String message, @Nullable Throwable thrown) {
    Snapshot last =
        lastSeen != null
            ? lastSeen
            : new Snapshot(
                scene.manifold, first.point(), Double.NaN, Double.NaN, 0, scene.counts, seconds());
    double error;
    try {
      error = scene.setup.manifoldFor(last.point()).error(last.point());
    } catch (RuntimeException | LinkageError e) {
      error = Double.NaN;
    }
    return new Outcome(
        last,
        new Ending(Status.FAILED, message, thrown),
        error,
        scene.setup.backend(),
        Map.of(),
        Map.of());
  }

  private Snapshot snapshot(Point x, double cost, double gradientNorm) {
    countProducts();
    lastSeen =
        new Snapshot(
            scene.manifold, x.x, scene.sign * cost, gradientNorm, step, scene.counts, seconds());
    return lastSeen;
  }

  private void countProducts() {
    long products = scene.setup.products().getAsLong();
    Counter.MATRIX_PRODUCTS.add(scene.counts, products - productsCounted);
    productsCounted = products;
  }

  boolean hasRunAway(Point x) {
    return iterations() > 0 && (x.cost() < -HUGE || Matrices.norm(x.x) > HUGE);
  }

  long iterations() {
    return scene.total(Counter.ITERATIONS);
  }

  private double seconds() {
    return first.seconds() + (System.nanoTime() - beginNanos) / 1e9;
  }
}
