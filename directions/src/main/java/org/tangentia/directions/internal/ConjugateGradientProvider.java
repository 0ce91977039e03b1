package org.tangentia.directions.internal;

import java.util.List;
import java.util.Locale;
import org.tangentia.directions.internal.ConjugateGradient.Formula;
import org.tangentia.spi.Context;
import org.tangentia.spi.DirectionRule;
import org.tangentia.spi.DirectionRuleProvider;
import org.tangentia.spi.Setting;

/** Provides {@link ConjugateGradient}. */
public final class ConjugateGradientProvider extends DirectionRuleProvider {
  private static final Setting<String> FORMULA =
      Setting.choice(
          "formula",
          List.of(
              "hestenes-stiefel", "polak-ribiere", "fletcher-reeves", "dai-yuan", "hager-zhang"),
          "the formula for beta, which is cut off at 0");
  private static final Setting<Double> RESTART =
      Setting.positive(
              "restart",
              "overlap of successive gradients at which to restart; left out, 0.2 for fletcher-reeves and dai-yuan")
          .optional();

  public ConjugateGradientProvider() {
    super(
        "conjugate-gradient",
        "Nonlinear conjugate gradients with restarts, preconditioned",
        FORMULA,
        RESTART);
  }

  @Override
  public DirectionRule create(Context context) {
    Formula formula =
        Formula.valueOf(context.get(FORMULA).toUpperCase(Locale.ROOT).replace('-', '_'));
    // The other formulas restart by themselves after a short step, since y is then near 0.
    boolean needsRestarts = formula == Formula.FLETCHER_REEVES || formula == Formula.DAI_YUAN;
    return new ConjugateGradient(
        formula, context.find(RESTART).orElse(needsRestarts ? 0.2 : Double.POSITIVE_INFINITY));
  }
}
