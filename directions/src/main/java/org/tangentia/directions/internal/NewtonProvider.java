package org.tangentia.directions.internal;

import org.tangentia.spi.Context;
import org.tangentia.spi.DirectionRule;
import org.tangentia.spi.DirectionRuleProvider;
import org.tangentia.spi.Setting;

/** Provides {@link Newton}. */
public final class NewtonProvider extends DirectionRuleProvider {
  private static final Setting<Double> FORCING =
      Setting.fraction("forcing", "largest relative residual at which the inner solve stops")
          .orElse(0.1);
  private static final Setting<Integer> MAX_INNER_ITERATIONS =
      Setting.integerAtLeast(
              "max-inner-iterations", 1, "the limit on the Hessian products per direction")
          .orElse(1000);

  public NewtonProvider() {
    super(
        "newton",
        "Newton's equation by conjugate gradients; finite differences where there is no Hessian",
        FORCING,
        MAX_INNER_ITERATIONS);
  }

  @Override
  public DirectionRule create(Context context) {
    return new Newton(context.get(FORCING), context.get(MAX_INNER_ITERATIONS));
  }
}
