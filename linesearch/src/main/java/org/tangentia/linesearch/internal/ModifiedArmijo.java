package org.tangentia.linesearch.internal;

import java.util.Optional;
import org.tangentia.spi.Line;
import org.tangentia.spi.LineSearch;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Trial;

/**
 * Step 2 of Algorithm 3 of Sato, Yamakawa and Aihara: a step is tested at x + αp, and retracted
 * only if it passes there.
 */
record ModifiedArmijo(Backtracking steps, AmbientTest ambientTest) implements LineSearch {
  @Override
  public Optional<Trial> search(Line line, Memory memory) {
    return steps.search(
        line,
        memory,
        alpha -> {
          double bound = steps.tau() * alpha * line.slope();
          if (ambientTest.change(line, alpha) <= bound) { // f(x + αp) ≤ f(x) + τα⟨grad f, p⟩
            Trial trial = line.retract(alpha);
            if (trial.changesAtMost(bound)) { // f(Rₓ(αp)) ≤ f(x) + τα⟨grad f, p⟩
              return Optional.of(trial);
            }
          }
          return Optional.empty();
        });
  }

  @Override
  public void check(Problem problem) {
    AmbientTest.require(problem, "Use line-search = armijo or wolfe.");
  }
}
