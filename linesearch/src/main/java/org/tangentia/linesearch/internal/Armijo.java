package org.tangentia.linesearch.internal;

import java.util.Optional;
import org.tangentia.spi.Line;
import org.tangentia.spi.LineSearch;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Trial;

/** Algorithm 2 of Sato, Yamakawa and Aihara: backtracking with a retraction at every trial. */
record Armijo(Backtracking steps) implements LineSearch {
  @Override
  public Optional<Trial> search(Line line, Memory memory) {
    return steps.search(
        line,
        memory,
        alpha -> {
          double bound = steps.tau() * alpha * line.slope();
          Trial trial = line.retract(alpha);
          return trial.changesAtMost(bound) ? Optional.of(trial) : Optional.empty();
        });
  }
}
