package sample;

import java.util.Optional;
import org.tangentia.spi.Context;
import org.tangentia.spi.LineSearch;
import org.tangentia.spi.LineSearchProvider;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Trial;

/** Provides a line search. As a start it backtracks from twice the last step: replace the rule. */
public final class SampleLineSearch extends LineSearchProvider {
  private static final Setting<Double> DECREASE =
      Setting.fraction("sufficient-decrease", "share of the first-order decrease to reach")
          .orElse(0.1);
  private static final int MAX_TRIALS = 100;

  public SampleLineSearch() {
    super("sample", "Backtracking from twice the last step", DECREASE);
  }

  @Override
  public LineSearch create(Context context) {
    double tau = context.get(DECREASE);
    return (line, memory) -> {
      double alpha = line.isScaled() ? 1 : 2 * memory.numbers().getOrDefault("step", 0.5);
      for (int i = 0; i < MAX_TRIALS && line.moves(alpha); i++, alpha /= 2) {
        // line.ambientChange(alpha) would test the step before paying for a retraction.
        Trial trial = line.retract(alpha);
        if (trial.changesAtMost(tau * alpha * line.slope())) {
          memory.numbers().put("step", alpha);
          return Optional.of(trial);
        }
      }
      return Optional.empty();
    };
  }
}
