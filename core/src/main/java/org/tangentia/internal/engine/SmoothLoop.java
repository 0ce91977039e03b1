package org.tangentia.internal.engine;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.internal.engine.Outcome.Ending;
import org.tangentia.run.Status;

/** Iterates towards a point at which the gradient of the cost vanishes. */
final class SmoothLoop {
  /** Carried products are recomputed at every such iteration, so that errors cannot pile up. */
  static final int REFRESH_PERIOD = 50;

  /** The iterations without a new smallest gradient after which rounding is suspected. */
  private static final int PATIENCE = 4 * REFRESH_PERIOD;

  private final Course course;
  private final Scene scene;
  private final Convergence convergence;
  private final Map<String, Double> records;

  /** The point of the lowest cost, which a nonmonotone search may have left behind. */
  private final List<DMatrixRMaj> best;

  private Point x;

  SmoothLoop(Course course, Point start) {
    this.course = course;
    this.scene = course.scene;
    this.convergence = course.convergence;
    this.records = course.memory.part("driver").numbers();
    this.best = course.memory.part("driver").matrices("best");
    this.x = start;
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
    if (ending.status() != Status.CONVERGED) {
      settle();
    }
    return course.finish(ending, x, x.cost(), x.gradientNorm(), Map.of());
  }

  private @Nullable Ending iterate() {
    course.keep(x);
    boolean periodic = course.iterations() % REFRESH_PERIOD == 0;
    if (periodic) {
      refresh();
    }
    boolean stationary = convergence.holds(x, periodic);
    Ending limit = course.limitReached();
    if (!x.carried.isEmpty() && (stationary || limit != null)) {
      refresh();
      stationary = convergence.holds(x, false);
    }
    boolean converged = stationary && x.escape().isEmpty();
    keepRecords();
    // At a limit, the last iterate that is shown is the point that is returned.
    if (limit != null && !converged) {
      settle();
    }
    Ending stop = course.show(x, x.cost(), x.gradientNorm());
    if (converged || limit != null || stop != null) {
      return converged ? converged() : limit != null ? limit : stop;
    }
    if (stationary) {
      return leave();
    }
    if (periodic && stagnates()) {
      return stalled();
    }
    if (advance()) {
      return null;
    }
    // Rounding, or what the solver has learnt, may be to blame: one more try without either.
    refresh();
    if (convergence.holds(x, true)) {
      return leave();
    }
    scene.noise = Rounding.ofCost(x);
    course.memory.part("solver").clear();
    return advance() ? null : stalled();
  }

  private Ending converged() {
    return new Ending(Status.CONVERGED, convergence.describe(x));
  }

  /** Leaves a stationary point for a lower one that the objective knows, or else ends there. */
  private @Nullable Ending leave() {
    Optional<DMatrixRMaj> lower = x.escape();
    if (lower.isEmpty()) {
      return converged();
    }
    scene.manifold = scene.setup.manifoldFor(lower.get());
    course.memory.part("solver").clear();
    records.clear();
    x = scene.at(lower.get());
    course.arrive(x);
    return null;
  }

  private boolean advance() {
    Point next =
        x.gradientNorm() == 0
            ? null
            : course.advance(
                x,
                end ->
                    !Double.isNaN(
                        Trials.finiteOrNaN(end::cost) + Trials.finiteOrNaN(end::gradientNorm)));
    x = next == null ? x : next;
    return next != null;
  }

  /** Evaluates x from scratch. The jump in its cost shows how far the cost can be trusted. */
  private void refresh() {
    if (!x.carried.isEmpty()) {
      Point fresh = scene.at(x.x);
      scene.noise = Math.max(0.5 * scene.noise, 4 * Math.abs(fresh.cost() - x.cost()));
      scene.lowest += Math.max(0, fresh.cost() - x.cost());
      x = fresh;
    }
  }

  /** Goes to the best point of the run, evaluated from scratch. */
  private void settle() {
    if (x.cost() > scene.lowest + x.noise()) {
      x = scene.at(best.get(0));
    }
    refresh();
  }

  private void keepRecords() {
    if (x.cost() <= scene.lowest + x.noise()) {
      best.clear();
      best.add(x.x);
    }
    scene.lowest = Math.min(scene.lowest, x.cost());
    if (x.gradientNorm() < records.getOrDefault("smallest-gradient", Double.POSITIVE_INFINITY)) {
      records.put("smallest-gradient", x.gradientNorm());
      records.put("smallest-gradient-at", (double) course.iterations());
    }
  }

  private boolean stagnates() {
    return course.iterations() - records.getOrDefault("smallest-gradient-at", 0.0) >= PATIENCE
        && course.iterations() % PATIENCE == 0
        && convergence.isAtFloor(x);
  }

  private Ending stalled() {
    if (course.hasRunAway(x)) {
      return Course.UNBOUNDED;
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
}
