package org.tangentia.internal.wiring;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.tangentia.internal.config.FrameworkSettings;
import org.tangentia.internal.evaluation.FloatingPoint;
import org.tangentia.run.Status;

/**
 * Orders the outcomes of several starts by cost, with those that failed last. An unconverged one
 * precedes a converged one only if its cost is better by more than rounding.
 *
 * @param sign −1 to maximize, and else 1
 */
record StartRanking(double sign, boolean constrained) {
  /** The relative error of a sum of n terms is about ε√n. This allows for a million terms. */
  private static final double ROUNDING_OF_COST = 1000 * FloatingPoint.EPSILON;

  /**
   * A cost near 0 may be a difference of large terms, and have their rounding error of a few ε. The
   * typical cost at the starts stands for the size of those terms.
   */
  private static final double ROUNDING_OF_TERMS = 8 * FloatingPoint.EPSILON;

  static StartRanking of(PluginSelection selection) {
    return new StartRanking(
        selection.general().get(FrameworkSettings.MAXIMIZE) ? -1 : 1,
        !selection.constraints().isEmpty());
  }

  /** The order among the converged outcomes, and among the others. Ties go to the earlier start. */
  Comparator<StartOutcome> byCost() {
    return Comparator.comparing((StartOutcome outcome) -> outcome.status() == Status.FAILED)
        .thenComparingDouble(outcome -> sign * outcome.cost())
        .thenComparingInt(StartOutcome::index);
  }

  /**
   * Returns the outcomes, best first. "Equal up to rounding" is not transitive, so no comparator
   * can express it; the converged outcomes and the others are sorted apart, and then merged.
   */
  List<StartOutcome> sorted(List<StartOutcome> outcomes) {
    Deque<StartOutcome> converged = new ArrayDeque<>();
    Deque<StartOutcome> others = new ArrayDeque<>();
    outcomes.stream()
        .sorted(byCost())
        .forEachOrdered(outcome -> (outcome.converged() ? converged : others).add(outcome));
    double termSize = medianStartCost(outcomes);
    List<StartOutcome> sorted = new ArrayList<>();
    while (!converged.isEmpty() && !others.isEmpty()) {
      sorted.add(
          (beats(others.element(), converged.element(), termSize) ? others : converged).remove());
    }
    sorted.addAll(converged);
    sorted.addAll(others);
    return sorted;
  }

  private boolean beats(StartOutcome unconverged, StartOutcome converged, double termSize) {
    double rounding = ROUNDING_OF_COST * Math.abs(converged.cost()) + ROUNDING_OF_TERMS * termSize;
    // Before convergence, a low cost may come from breaking a constraint.
    return !constrained
        && unconverged.status() != Status.FAILED
        && sign * (converged.cost() - unconverged.cost()) > rounding;
  }

  private static double medianStartCost(List<StartOutcome> outcomes) {
    double[] sizes =
        outcomes.stream()
            .mapToDouble(outcome -> Math.abs(outcome.startCost()))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return sizes.length == 0 ? 0 : sizes[(sizes.length - 1) / 2];
  }
}
