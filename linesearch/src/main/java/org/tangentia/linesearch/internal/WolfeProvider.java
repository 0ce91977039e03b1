package org.tangentia.linesearch.internal;

import java.util.List;
import java.util.Locale;
import org.tangentia.spi.Context;
import org.tangentia.spi.LineSearch;
import org.tangentia.spi.LineSearchProvider;
import org.tangentia.spi.Setting;

/** Provides {@link Wolfe}. */
public final class WolfeProvider extends LineSearchProvider {
  private static final Setting<String> CONDITIONS =
      Setting.choice(
          "conditions", List.of("strong", "weak", "approximate"), "the form of Wolfe's conditions");
  private static final Setting<Double> CURVATURE =
      Setting.fraction(
              "curvature",
              "share of the slope that may remain; left out, 0.9 for a scaled direction and 0.1 for others")
          .optional();
  private static final Setting<Integer> MAX_TRIALS =
      Setting.integerAtLeast("max-trials", 1, "the limit on the trial steps in one search")
          .orElse(100);

  public WolfeProvider() {
    super(
        "wolfe",
        "Sufficient decrease and a flat enough slope",
        CONDITIONS,
        Backtracking.SUFFICIENT_DECREASE,
        CURVATURE,
        InitialStep.INITIAL_STEP,
        AmbientTestChoice.SETTING,
        MAX_TRIALS);
  }

  @Override
  public int preference() {
    return 10;
  }

  @Override
  public LineSearch create(Context context) {
    double tau = context.get(Backtracking.SUFFICIENT_DECREASE);
    double sigma = context.find(CURVATURE).orElse(0.1);
    if (tau >= sigma) {
      throw context.invalid(
          Backtracking.SUFFICIENT_DECREASE,
          "must be less than curvature (" + sigma + "), or no step need satisfy both");
    }
    return new Wolfe(
        Wolfe.Conditions.valueOf(context.get(CONDITIONS).toUpperCase(Locale.ROOT)),
        tau,
        context.find(CURVATURE),
        InitialStep.from(context),
        AmbientTestChoice.from(context),
        context.get(MAX_TRIALS));
  }
}
