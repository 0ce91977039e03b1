package org.tangentia.internal.minimizer;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.DirectionRule;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Line;
import org.tangentia.spi.LineSearch;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Solver;
import org.tangentia.spi.Trial;

/** Algorithm 1 of Sato, Yamakawa and Aihara: a direction, a step length, a retraction. */
public record Descent(DirectionRule rule, LineSearch search) implements Solver {
  @Override
  public Optional<Iterate> step(Iterate x, Memory memory) {
    DMatrixRMaj p = rule.direction(x, memory.part("direction")); // Step 1
    Line line = x.line(p, rule.isScaled());
    if (!(line.slope() < 0)) {
      return Optional.empty();
    }
    Optional<Trial> step = search.search(line, memory.part("line-search")); // Steps 2 and 3
    step.ifPresent(accepted -> rule.update(accepted, memory.part("direction")));
    return step.map(Trial::end);
  }
}
