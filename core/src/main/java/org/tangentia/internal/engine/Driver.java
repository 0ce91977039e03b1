package org.tangentia.internal.engine;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.internal.catalog.Faults;
import org.tangentia.internal.engine.Outcome.Ending;
import org.tangentia.linalg.Matrices;
import org.tangentia.run.Status;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Trial;

/** Runs a solver from a start until something ends the run. One instance serves one run. */
public final class Driver {
  /** Carried products are recomputed at every such iteration, so that errors cannot pile up. */
  private static final int REFRESH_PERIOD = 50;

  /** The iterations without a new smallest gradient after which rounding is suspected. */
  private static final int PATIENCE = 4 * REFRESH_PERIOD;

  /** A run that stalls with a cost or a point of this size has most likely run off to infinity. */
  private static final double HUGE = 1e150;

  private static final Ending CANCELLED =
      new Ending(Status.CANCELLED, "Cancelled; this is the best point so far.");

  private final Scene scene;
  private final Limits limits;
  private final Watcher watcher;
  private final long beginNanos;
  private final Memory memory;
  private final Convergence convergence;
  private final Map<String, Double> records;

  /** The point of the lowest cost, which a nonmonotone search may have left behind. */
  private final List<DMatrixRMaj> best;

  private final State first;
  private @Nullable Consumer<State> keeper;
  private @Nullable Point current;
  private @Nullable Snapshot lastSeen;
  private double step;
  private long productsCounted;

  /** Takes the {@link System#nanoTime} at which the work on this solve began. */
  public Driver(Setup setup, State first, Limits limits, Watcher watcher, long beginNanos) {
    this.scene = new Scene(setup, first.point());
    this.first = first;
    this.limits = limits;
    this.watcher = watcher;
    this.beginNanos = beginNanos;
    this.memory = first.copyOfMemory();
    this.records = memory.part("driver").numbers();
    this.best = memory.part("driver").matrices("best");
    this.convergence = new Convergence(limits, memory.part("convergence"));
  }

  /** Hands the state at the beginning of each iteration to a keeper of checkpoints. */
  public void keepStates(Consumer<State> receiver) {
    keeper = receiver;
  }

  /** Solves. Whatever a plugin throws, the outcome holds the last good point. */
  public Outcome run() {
    try {
      Point x = new Point(scene, first.point(), first.carried());
      if (!Double.isFinite(x.cost()) || !Double.isFinite(x.gradientNorm())) {
        String what = Double.isFinite(x.cost()) ? "gradient" : "cost";
        return failure("The " + what + " is not finite at the start. Give another start.", null);
      }
      if (first.isStart()) {
        convergence.begin(x);
      } else {
        first.restore(scene);
        step = first.step();
        productsCounted = scene.setup.products().getAsLong();
      }
      return finish(iterate(x));
    } catch (Exception | LinkageError | AssertionError | VirtualMachineError e) {
      return failure("Failed after " + iterations() + " iterations: " + Faults.explain(e), e);
    }
  }

  private Ending iterate(Point start) {
    try {
      return loop(start);
    } catch (Scene.Abandoned e) {
      return Objects.requireNonNullElse(limitReached(), CANCELLED);
    }
  }

  private Ending loop(Point start) {
    Point x = start;
    while (true) {
      current = x;
      if (keeper != null) {
        countProducts();
        keeper.accept(State.of(x, step, seconds(), memory));
      }
      boolean periodic = iterations() % REFRESH_PERIOD == 0;
      x = periodic ? refresh(x) : x;
      boolean converged = convergence.holds(x, periodic);
      Ending limit = limitReached();
      if (!x.carried.isEmpty() && (converged || limit != null)) {
        x = refresh(x);
        converged = convergence.holds(x, false);
      }
      Optional<DMatrixRMaj> lower = converged ? x.evaluation.escape() : Optional.empty();
      converged &= lower.isEmpty();
      keepRecords(x);
      // At a limit, the last iterate that is shown is the point that is returned.
      Optional<String> stop = watcher.see(snapshot(limit != null && !converged ? settle(x) : x));
      if (converged) {
        return new Ending(Status.CONVERGED, convergence.describe(x));
      } else if (limit != null) {
        return limit;
      } else if (stop.isPresent()) {
        return new Ending(Status.CANCELLED, stop.get());
      } else if (watcher.isCancelled()) {
        return CANCELLED;
      } else if (lower.isPresent()) {
        x = escapeTo(lower.get());
        continue;
      } else if (periodic && stagnates(x)) {
        return stalled(x);
      }
      Point next = advance(x);
      if (next == null) {
        // Rounding, or what the solver has learnt, may be to blame: one more try without either.
        x = refresh(x);
        if (convergence.holds(x, true)) {
          lower = x.evaluation.escape();
          if (lower.isEmpty()) {
            return new Ending(Status.CONVERGED, convergence.describe(x));
          }
          x = escapeTo(lower.get());
          continue;
        }
        scene.noise = Rounding.ofCost(x);
        memory.part("solver").clear();
        next = advance(x);
      }
      if (next == null) {
        return stalled(x);
      }
      x = next;
    }
  }

  /** Leaves a stationary point for a lower one, in a step that no solver made. */
  private Point escapeTo(DMatrixRMaj lower) {
    scene.manifold = scene.setup.manifoldFor(lower);
    scene.count(Counter.ITERATIONS);
    memory.part("solver").clear();
    records.clear();
    step = 0;
    return scene.at(lower);
  }

  private @Nullable Point advance(Point x) {
    if (x.gradientNorm() == 0) {
      return null;
    }
    long before = scene.total(Counter.TRIALS);
    Trial trial;
    scene.abandon = () -> watcher.isCancelled() || isOutOfTime();
    try {
      trial = scene.setup.solver().step(x, memory.part("solver")).orElse(null);
    } finally {
      scene.abandon = () -> false;
    }
    boolean taken = trial != null && trial.changesAtMost(Double.POSITIVE_INFINITY);
    Counter.BACKTRACKS.add(
        scene.counts, Math.max(0, scene.total(Counter.TRIALS) - before - (taken ? 1 : 0)));
    if (trial == null || !taken) {
      return null;
    }
    if (!(trial.end() instanceof Point next)) {
      throw new IllegalStateException("a solver must return a trial that Line.retract made");
    }
    scene.count(Counter.ITERATIONS);
    step = trial.alpha();
    return next;
  }

  /** Evaluates x from scratch. The jump in its cost shows how far the cost can be trusted. */
  private Point refresh(Point x) {
    if (x.carried.isEmpty()) {
      return x;
    }
    Point fresh = scene.at(x.x);
    scene.noise = Math.max(0.5 * scene.noise, 4 * Math.abs(fresh.cost() - x.cost()));
    scene.lowest += Math.max(0, fresh.cost() - x.cost());
    current = fresh;
    return fresh;
  }

  private void keepRecords(Point x) {
    if (x.cost() <= scene.lowest + x.noise()) {
      best.clear();
      best.add(x.x);
    }
    scene.lowest = Math.min(scene.lowest, x.cost());
    if (x.gradientNorm() < records.getOrDefault("smallest-gradient", Double.POSITIVE_INFINITY)) {
      records.put("smallest-gradient", x.gradientNorm());
      records.put("smallest-gradient-at", (double) iterations());
    }
  }

  private boolean stagnates(Point x) {
    return iterations() - records.getOrDefault("smallest-gradient-at", 0.0) >= PATIENCE
        && iterations() % PATIENCE == 0
        && convergence.isAtFloor(x);
  }

  private Ending stalled(Point x) {
    if (iterations() > 0 && (x.cost() < -HUGE || Matrices.norm(x.x) > HUGE)) {
      return new Ending(
          Status.STALLED, "The cost seems to be unbounded. Check the manifold, and maximize.");
    }
    String advice =
        convergence.isAtFloor(x)
            ? "That is the level of rounding errors: ask for a larger stop.gradient-norm."
            : "The gradient may be wrong or the cost not smooth: run check, or try another method.";
    return new Ending(
        Status.STALLED,
        String.format(
            Locale.ROOT, "No progress at a gradient norm of %.2g. %s", x.gradientNorm(), advice));
  }

  private @Nullable Ending limitReached() {
    if (iterations() >= limits.maxIterations()) {
      return new Ending(
          Status.ITERATION_LIMIT,
          "Not converged after "
              + iterations()
              + " iterations. Raise stop.max-iterations, or try another method.");
    }
    if (isOutOfTime()) {
      return new Ending(
          Status.TIME_LIMIT, "Not converged in time. Raise stop.max-time, or try another method.");
    }
    return null;
  }

  /** A resumed run has the whole time again. */
  private boolean isOutOfTime() {
    return limits.maxTime().isPresent()
        && Duration.ofNanos(System.nanoTime() - beginNanos).compareTo(limits.maxTime().get()) >= 0;
  }

  /** Returns the best point of the run, evaluated from scratch. */
  private Point settle(Point x) {
    Point last = x.cost() > scene.lowest + x.noise() ? scene.at(best.get(0)) : refresh(x);
    current = last;
    return last;
  }

  private Outcome finish(Ending ending) {
    Point x = Objects.requireNonNull(current);
    Point last = ending.status() == Status.CONVERGED ? x : settle(x);
    Map<String, Object> details = last.evaluation.details();
    Map<String, DMatrixRMaj> answers = last.evaluation.answers();
    double error = scene.setup.manifoldFor(last.x).error(last.x);
    return new Outcome(snapshot(last), ending, error, scene.setup.backend(), details, answers);
  }

  /** Reports from what is already known, without calling the objective again. */
  private Outcome failure(String message, @Nullable Throwable thrown) {
    Snapshot last =
        lastSeen != null
            ? lastSeen
            : new Snapshot(first.point(), Double.NaN, Double.NaN, 0, scene.counts, seconds());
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

  private Snapshot snapshot(Point x) {
    double cost = scene.sign * x.cost();
    double gradientNorm = x.gradientNorm();
    countProducts();
    lastSeen = new Snapshot(x.x, cost, gradientNorm, step, scene.counts, seconds());
    return lastSeen;
  }

  private void countProducts() {
    long products = scene.setup.products().getAsLong();
    Counter.MATRIX_PRODUCTS.add(scene.counts, products - productsCounted);
    productsCounted = products;
  }

  private long iterations() {
    return scene.total(Counter.ITERATIONS);
  }

  private double seconds() {
    return first.seconds() + (System.nanoTime() - beginNanos) / 1e9;
  }
}
