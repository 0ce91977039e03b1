package org.tangentia.linesearch.internal;

import java.util.Optional;
import org.tangentia.spi.Line;
import org.tangentia.spi.LineSearch;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Trial;

/**
 * Finds a step with sufficient decrease whose far slope is at least σ times the near one, by
 * enlarging it and then narrowing a bracket. Where it finds none, it returns its best step with
 * sufficient decrease.
 *
 * @param sigma σ; without it, 0.9 for a scaled direction and 0.1 for any other
 */
record Wolfe(
    Conditions conditions,
    double tau,
    Optional<Double> sigma,
    InitialStep first,
    AmbientTestChoice ambientTest,
    int maxTrials)
    implements LineSearch {
  /** Hager and Zhang's ε: the rise, relative to the cost, that may be mere error. */
  private static final double APPROXIMATE_RISE = 1e-6;

  /** The trials spent on the slope once a step with sufficient decrease is in hand. */
  private static final int REFINEMENTS = 10;

  enum Conditions {
    /** The far slope is also at most −σ times the near one. */
    STRONG,
    WEAK,
    /** The weak conditions, or Hager and Zhang's form of sufficient decrease by slopes. */
    APPROXIMATE
  }

  /** What is known at one step length; NaN where it is not. */
  private record Probe(double alpha, double change, double slope) {}

  @Override
  public Optional<Trial> search(Line line, Memory memory) {
    Optional<Trial> step = bracket(line, first.choose(line, memory));
    step.ifPresent(accepted -> first.remember(accepted, memory));
    return step;
  }

  private Optional<Trial> bracket(Line line, double firstAlpha) {
    double largestSlope = sigma.orElse(line.isScaled() ? 0.9 : 0.1) * -line.slope();
    Probe low = new Probe(0, 0, line.slope());
    Probe high = null;
    Trial best = null;
    double alpha = firstAlpha;
    for (int left = maxTrials; left > 0 && line.moves(alpha); left--) {
      double bound = tau * alpha * line.slope();
      double allowed =
          conditions == Conditions.APPROXIMATE
              ? APPROXIMATE_RISE * Math.abs(line.origin().cost())
              : bound;
      double estimate = ambientTest.estimate(line, alpha);
      Trial trial = estimate <= allowed ? line.retract(alpha) : null;
      if (trial == null || !trial.changesAtMost(allowed)) {
        high = new Probe(alpha, trial == null ? estimate : trial.change(), Double.NaN);
      } else {
        Probe probe = new Probe(alpha, trial.change(), trial.slope());
        boolean decreases = probe.change() <= bound;
        if (decreases && (best == null || probe.change() < best.change())) {
          best = trial;
          left = Math.min(left, REFINEMENTS);
        }
        if (probe.slope() < -largestSlope) {
          low = probe;
        } else if (conditions == Conditions.STRONG
            ? probe.slope() <= largestSlope
            : decreases || probe.slope() <= (2 * tau - 1) * line.slope()) {
          return Optional.of(trial);
        } else {
          high = probe;
        }
      }
      alpha = high == null ? beyond(low, line.slope()) : between(low, high);
    }
    return Optional.ofNullable(best);
  }

  /** Where the slope would reach 0 if it went on rising evenly, between 1.5 and 10 times as far. */
  private static double beyond(Probe low, double nearSlope) {
    double factor = low.slope() > nearSlope ? nearSlope / (nearSlope - low.slope()) : 10;
    return low.alpha() * Math.max(1.5, Math.min(10, factor));
  }

  /** The minimum of the parabola through what is known, kept off both ends. */
  private static double between(Probe low, Probe high) {
    double width = high.alpha() - low.alpha();
    double linearDecrease = -low.slope() * width;
    double share =
        Double.isNaN(high.slope())
            ? 0.5 * linearDecrease / (high.change() - low.change() + linearDecrease)
            : low.slope() / (low.slope() - high.slope());
    return low.alpha() + width * (share > 0.1 ? Math.min(share, 0.9) : 0.1);
  }

  @Override
  public void check(Problem problem) {
    ambientTest.check(problem);
  }
}
