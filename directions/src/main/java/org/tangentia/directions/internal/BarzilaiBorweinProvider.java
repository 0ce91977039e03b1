package org.tangentia.directions.internal;

import java.util.List;
import java.util.Map;
import org.tangentia.spi.Context;
import org.tangentia.spi.DirectionRule;
import org.tangentia.spi.DirectionRuleProvider;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/** Provides {@link BarzilaiBorwein}. */
public final class BarzilaiBorweinProvider extends DirectionRuleProvider {
  private static final Setting<String> STEP =
      Setting.choice(
          "step",
          List.of("adaptive", "long", "short"),
          "which step to take; adaptive takes the short one if it is under half the long one");

  public BarzilaiBorweinProvider() {
    super("barzilai-borwein", "The preconditioned gradient, scaled to fit the last step", STEP);
  }

  /** The method is fast only if its steps may raise the cost now and then. */
  @Override
  public Map<String, Object> suggestions(Settings settings) {
    return Map.of("line-search.type", "nonmonotone");
  }

  @Override
  public DirectionRule create(Context context) {
    return new BarzilaiBorwein(
        switch (context.get(STEP)) {
          case "long" -> 0;
          case "short" -> Double.POSITIVE_INFINITY;
          default -> 0.5;
        });
  }
}
