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

  /** A few Newton steps polish a minimum. A need for more shows a problem beyond the precision. */
  private static final int MOST_REFUTATIONS = 10;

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
    Optional<DMatrixRMaj> lower = stationary ? lower() : Optional.empty();
    boolean converged = stationary && lower.isEmpty();
    keepRecords();
    // At a limit, the last iterate that is shown is the point that is returned.
    if (limit != null && !converged) {
      settle();
    }
    Ending stop = course.show(x, x.cost(), x.gradientNorm());
    if (converged || limit != null || stop != null) {
      return converged ? converged() : limit != null ? limit : stop;
    }
    if (lower.isPresent()) {
      return leave(lower.get());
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
      lower = lower();
      return lower.isPresent() ? leave(lower.get()) : converged();
    }
    scene.noise = Rounding.ofCost(x);
    course.memory.part("solver").clear();
    if (advance()) {
      return null;
    }
    lower = Refutation.fromEdge(x);
    return lower.isPresent() ? leave(lower.get()) : stalled();
  }

  private Ending converged() {
    return new Ending(Status.CONVERGED, convergence.describe(x));
  }

  /**
   * Returns a point of lower cost than the stationary x, if the objective knows one or a probe
   * finds one.
   */
  private Optional<DMatrixRMaj> lower() {
    return x.escape()
        .or(() -> convergence.isDefault() ? Refutation.fromEdge(x) : Optional.empty())
        .or(() -> convergence.restsOnRounding(x) ? Refutation.belowRounding(x) : Optional.empty());
  }

  private @Nullable Ending leave(DMatrixRMaj lower) {
    if (convergence.restsOnRounding(x)
        && course.memory.part("convergence").numbers().merge("refuted", 1.0, Double::sum)
            > MOST_REFUTATIONS) {
      return new Ending(
          Status.STALLED,
          "The gradient is lost in rounding while the cost can still fall. " + Course.RESCALE);
    }
    scene.manifold = scene.setup.manifoldFor(lower);
    course.memory.part("solver").clear();
    records.clear();
    x = scene.at(lower);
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
