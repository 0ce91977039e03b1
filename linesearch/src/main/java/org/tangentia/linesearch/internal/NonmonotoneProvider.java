package org.tangentia.linesearch.internal;

import org.tangentia.spi.Context;
import org.tangentia.spi.LineSearch;
import org.tangentia.spi.LineSearchProvider;
import org.tangentia.spi.Setting;

/** Provides {@link Nonmonotone}. */
public final class NonmonotoneProvider extends LineSearchProvider {
  private static final Setting<Double> HISTORY =
      Setting.fraction("history", "factor by which the weight of an earlier cost shrinks")
          .orElse(0.85);

  public NonmonotoneProvider() {
    super(
        "nonmonotone",
        "Backtracking against a mean of the earlier costs, so that the cost may rise",
        Backtracking.settings(HISTORY, AmbientTestChoice.SETTING));
  }

  @Override
  public LineSearch create(Context context) {
    Backtracking steps =
        Backtracking.from(context, InitialStep.from(context).trustingScaledDirections());
    return new Nonmonotone(steps, context.get(HISTORY), AmbientTestChoice.from(context));
  }
}
