package org.tangentia.internal.minimizer;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.internal.stopping.DescentProbe;
import org.tangentia.internal.stopping.GradientCriterion;
import org.tangentia.internal.stopping.IterationLimit;
import org.tangentia.internal.stopping.NoProgress;
import org.tangentia.internal.stopping.PrecisionLimit;
import org.tangentia.internal.stopping.Stagnation;
import org.tangentia.internal.stopping.StartSize;
import org.tangentia.internal.stopping.Stationarity;
import org.tangentia.internal.stopping.StoppingOptions;
import org.tangentia.internal.stopping.Termination;
import org.tangentia.internal.stopping.TimeLimit;
import org.tangentia.run.Status;
import org.tangentia.spi.Memory;

/** Applies the stopping criteria to the current iterate of a run. */
final class StoppingTest {
  /**
   * Carried products are computed anew at every such iteration, so that their errors cannot pile
   * up. The gradient's rounding error is estimated as often, for 2% more work.
   */
  private static final int REFRESH_PERIOD = 50;

  private static final Termination SOLVER_SATISFIED =
      new Termination(
          Status.CONVERGED,
          "The search has shrunk to its tolerance without finding a better point. No gradient was tested.");

  private final RunState state;
  private final boolean hasAbsoluteBound;
  private final StartSize start;
  private final GradientCriterion gradient;
  private final IterationLimit iterationLimit;
  private final TimeLimit timeLimit;
  private final Stagnation stagnation;
  private final PrecisionLimit precisionLimit;

  StoppingTest(RunState state, StoppingOptions options, long beginNanos) {
    Memory estimates = state.memory().part("convergence");
    this.state = state;
    this.hasAbsoluteBound = options.gradientNorm().isPresent();
    this.start = StartSize.of(state.x(), estimates);
    this.gradient = GradientCriterion.of(options, start, estimates);
    this.iterationLimit = new IterationLimit(options.maxIterations());
    this.timeLimit = new TimeLimit(options.maxTime(), beginNanos);
    this.stagnation = new Stagnation(start, state.memory().part("driver"));
    this.precisionLimit = new PrecisionLimit(estimates);
  }

  /** Judges the current iterate. A run ends only at an iterate that was evaluated from scratch. */
  Decision apply() {
    boolean refresh = state.iterations() % REFRESH_PERIOD == 0;
    if (refresh) {
      state.reevaluate();
    }
    Optional<Stationarity> stationary = stationarity(refresh);
    Optional<Termination> limit = limit();
    if (!state.x().carriedProducts().isEmpty() && (stationary.isPresent() || limit.isPresent())) {
      state.reevaluate();
      stationary = stationarity(false);
    }
    Decision decision = decision(stationary);
    if (state.seeksZeroGradient()) {
      state.recordIfBest();
      stagnation.record(state.x(), state.iterations());
    }
    if (limit.isEmpty() || decision instanceof Decision.Stop) {
      return decision;
    }
    // The last iterate that listeners see is the one that the run returns.
    state.returnToBest();
    return new Decision.Stop(limit.get());
  }

  /** Judges an iterate from which the solver found no step, with nothing taken from estimates. */
  Decision applyThoroughly() {
    state.reevaluate();
    return decision(stationarity(true));
  }

  /** Tests the limits on iterations and time. */
  Optional<Termination> limit() {
    return iterationLimit.test(state.iterations()).or(timeLimit::test);
  }

  Optional<Termination> stagnation() {
    return state.seeksZeroGradient()
        ? stagnation.test(state.x(), state.iterations())
        : Optional.empty();
  }

  /** Notes that the run restarts at a lower point, and ends it if that has happened too often. */
  Optional<Termination> noteRestart(Decision.Restart restart) {
    stagnation.reset();
    return restart.isLostInRounding() ? precisionLimit.countRestart() : Optional.empty();
  }

  /** Says why a run ends whose solver finds no step. */
  Termination noProgress() {
    return state
        .assessment()
        .map(assessment -> NoProgress.ofAssessed(state.x(), assessment))
        .orElseGet(() -> NoProgress.ofDescent(state.x(), start));
  }

  private Optional<Stationarity> stationarity(boolean remeasure) {
    // A solver's own conditions, such as feasibility, must hold before its Lagrangian is tested.
    boolean isReady =
        state.assessment().map(own -> own.settled() || own.witness().isEmpty()).orElse(true);
    return state.tested().filter(y -> isReady).flatMap(y -> gradient.test(y, remeasure));
  }

  private Decision decision(Optional<Stationarity> stationary) {
    if (state.tested().isEmpty() && state.assessment().orElseThrow().settled()) {
      return new Decision.Stop(SOLVER_SATISFIED);
    }
    if (stationary.isEmpty()) {
      return new Decision.Continue();
    }
    boolean isLostInRounding = stationary.get().isLostInRounding();
    Optional<DMatrixRMaj> lower =
        state.seeksZeroGradient() ? lowerPoint(isLostInRounding) : Optional.empty();
    return lower.isPresent()
        ? new Decision.Restart(lower.get(), isLostInRounding)
        : new Decision.Stop(new Termination(Status.CONVERGED, stationary.get().reason()));
  }

  /**
   * Returns a point of lower cost than the stationary iterate, if the objective or a probe finds
   * one.
   */
  private Optional<DMatrixRMaj> lowerPoint(boolean isLostInRounding) {
    CachedIterate x = state.x();
    return x.escape()
        .or(() -> hasAbsoluteBound ? Optional.empty() : DescentProbe.awayFromEdge(x))
        .or(() -> isLostInRounding ? DescentProbe.alongNewtonStep(x) : Optional.empty());
  }
}
