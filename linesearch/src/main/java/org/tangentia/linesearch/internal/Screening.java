package org.tangentia.linesearch.internal;

import java.util.List;
import org.tangentia.spi.Line;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/**
 * The choice of a {@link Screen} for a search that can do without one.
 *
 * @param choice a value of {@link #SCREEN}
 */
record Screening(String choice) {
  static final Setting<String> SCREEN =
      Setting.choice(
          "screen",
          List.of("auto", "corrected", "published", "none"),
          "test on the straight line before retracting; auto is corrected where there is a line model");

  static Screening from(Settings settings) {
    return new Screening(settings.get(SCREEN));
  }

  /** Returns the screen's estimate of a step's change, or −∞ if every step is to be retracted. */
  double estimate(Line line, double alpha) {
    // Without a line model, a screen would cost one more value of f for each accepted step.
    if (choice.equals("none") || (choice.equals("auto") && line.model().isEmpty())) {
      return Double.NEGATIVE_INFINITY;
    }
    return (choice.equals("published") ? Screen.PUBLISHED : Screen.CORRECTED).change(line, alpha);
  }

  void check(Problem problem) {
    if (!choice.equals("none") && !choice.equals("auto")) {
      Screen.require(problem, "Set screen = none.");
    }
  }
}
