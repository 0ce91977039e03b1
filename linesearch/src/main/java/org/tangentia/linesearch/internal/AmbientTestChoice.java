package org.tangentia.linesearch.internal;

import java.util.List;
import org.tangentia.spi.Line;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/**
 * The choice of a {@link AmbientTest} for a search that can do without one.
 *
 * @param choice a value of {@link #SETTING}
 */
record AmbientTestChoice(String choice) {
  static final Setting<String> SETTING =
      Setting.choice(
          "screen",
          List.of("auto", "corrected", "published", "none"),
          "test on the straight line before retracting; auto is corrected where there is a line model");

  static AmbientTestChoice from(Settings settings) {
    return new AmbientTestChoice(settings.get(SETTING));
  }

  /** Returns the test's estimate of a step's change, or −∞ if every step is to be retracted. */
  double estimate(Line line, double alpha) {
    // Without a line model, the test would cost one more value of f for each accepted step.
    if (choice.equals("none") || (choice.equals("auto") && line.model().isEmpty())) {
      return Double.NEGATIVE_INFINITY;
    }
    return (choice.equals("published") ? AmbientTest.PUBLISHED : AmbientTest.CORRECTED)
        .change(line, alpha);
  }

  void check(Problem problem) {
    if (!choice.equals("none") && !choice.equals("auto")) {
      AmbientTest.require(problem, "Set screen = none.");
    }
  }
}
