package org.tangentia.internal.minimizer;

import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.internal.evaluation.Counter;
import org.tangentia.internal.evaluation.Counts;
import org.tangentia.internal.evaluation.Evaluator;
import org.tangentia.internal.evaluation.FloatingPoint;
import org.tangentia.internal.stopping.DescentProbe;
import org.tangentia.internal.stopping.NoProgress;
import org.tangentia.internal.stopping.NoiseEstimator;
import org.tangentia.internal.stopping.Termination;
import org.tangentia.spi.Iterate;

/** Takes a run from one iterate to the next, and recovers when the solver finds no step. */
final class Stepper {
  private final RunState state;
  private final Evaluator evaluator;
  private final StoppingTest stoppingTest;
  private final BooleanSupplier isCancelled;

  Stepper(RunState state, StoppingTest stoppingTest, BooleanSupplier isCancelled) {
    this.state = state;
    this.evaluator = state.evaluator();
    this.stoppingTest = stoppingTest;
    this.isCancelled = isCancelled;
  }

  /** Moves to the next iterate, or returns why there is none. */
  Optional<Termination> step(Decision decision) {
    if (decision instanceof Decision.Restart restart) {
      return restart(restart);
    }
    try {
      return stoppingTest
          .stagnation()
          .or(() -> solverStep().map(this::moveTo).orElseGet(this::recover));
    } catch (Evaluator.Interrupted e) {
      return Optional.of(stoppingTest.limit().orElse(Monitor.CANCELLED));
    }
  }

  /** Runs one iteration of the solver, and returns its end if the run can go on from there. */
  private Optional<CachedIterate> solverStep() {
    if (state.seeksZeroGradient() && state.x().gradientNorm() == 0) {
      return Optional.empty();
    }
    Counts counts = evaluator.counts();
    long trialsBefore = counts.get(Counter.TRIALS);
    Optional<CachedIterate> next =
        evaluator
            .interruptibly(
                () -> isCancelled.getAsBoolean() || stoppingTest.limit().isPresent(),
                () -> evaluator.components().solver().step(state.x(), state.solverMemory()))
            .map(this::requireOwn)
            .filter(this::isFinite);
    long trials = counts.get(Counter.TRIALS) - trialsBefore;
    counts.add(Counter.BACKTRACKS, Math.max(0, next.isPresent() ? trials - 1 : trials));
    return next;
  }

  private CachedIterate requireOwn(Iterate end) {
    if (end instanceof CachedIterate own && own.evaluator().equals(evaluator)) {
      return own;
    }
    throw new IllegalStateException(
        "a solver must return an iterate of the run's own objective, reached from the one it was given");
  }

  private boolean isFinite(CachedIterate end) {
    return FloatingPoint.isFinite(end::cost)
        && (!state.seeksZeroGradient() || FloatingPoint.isFinite(end::gradientNorm));
  }

  private Optional<Termination> moveTo(CachedIterate next) {
    return state.moveTo(next) ? Optional.empty() : Optional.of(NoProgress.INFINITE_GRADIENT);
  }

  /**
   * The solver found no step. Either the iterate is a solution after all, or rounding errors or the
   * solver's memory are to blame. So the solver tries once more, with the noise of the cost
   * measured and its memory empty.
   */
  private Optional<Termination> recover() {
    Decision decision = stoppingTest.applyThoroughly();
    if (decision instanceof Decision.Stop stop) {
      return Optional.of(stop.termination());
    }
    if (decision instanceof Decision.Restart restart) {
      return restart(restart);
    }
    if (state.seeksZeroGradient()) {
      evaluator.setCostNoise(NoiseEstimator.ofCost(state.x()));
      state.solverMemory().clear();
      Optional<CachedIterate> next = solverStep();
      if (next.isPresent()) {
        return moveTo(next.get());
      }
      Optional<DMatrixRMaj> lower = DescentProbe.awayFromEdge(state.x());
      if (lower.isPresent()) {
        return restart(new Decision.Restart(lower.get(), false));
      }
    }
    return Optional.of(stoppingTest.noProgress());
  }

  /** Jumps to a lower point, where what the solver has learnt no longer applies. */
  private Optional<Termination> restart(Decision.Restart restart) {
    return stoppingTest
        .noteRestart(restart)
        .or(
            () -> {
              evaluator.useManifoldOf(restart.lowerPoint());
              state.solverMemory().clear();
              return moveTo(evaluator.at(restart.lowerPoint()));
            });
  }
}
