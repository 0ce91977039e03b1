package org.tangentia.linesearch.internal;

import java.util.Optional;
import org.tangentia.spi.Line;
import org.tangentia.spi.LineSearch;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Trial;

/**
 * Zhang and Hager's search: backtracking against a weighted mean C of the costs so far. It keeps
 * the slack C − f and not C, so that it works below the rounding of f.
 *
 * @param eta η, the factor by which a cost's weight shrinks in each iteration
 */
record Nonmonotone(Backtracking steps, double eta, AmbientTestChoice ambientTest)
    implements LineSearch {
  private static final String SLACK = "slack";
  private static final String WEIGHT = "weight";

  @Override
  public Optional<Trial> search(Line line, Memory memory) {
    double slack = memory.numbers().getOrDefault(SLACK, 0.0);
    Optional<Trial> step =
        steps.search(
            line,
            memory,
            alpha -> {
              double bound = slack + steps.tau() * alpha * line.slope();
              return ambientTest.estimate(line, alpha) <= bound
                  ? Optional.of(line.retract(alpha)).filter(trial -> trial.changesAtMost(bound))
                  : Optional.empty();
            });
    if (step.isPresent()) {
      double past = eta * memory.numbers().getOrDefault(WEIGHT, 1.0);
      memory.numbers().put(SLACK, past / (past + 1) * (slack - step.get().change()));
      memory.numbers().put(WEIGHT, past + 1);
    }
    return step;
  }

  @Override
  public void check(Problem problem) {
    ambientTest.check(problem);
  }
}
