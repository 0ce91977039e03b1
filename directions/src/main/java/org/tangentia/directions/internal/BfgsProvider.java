package org.tangentia.directions.internal;

import org.tangentia.spi.Context;
import org.tangentia.spi.DirectionRule;
import org.tangentia.spi.DirectionRuleProvider;

/** Provides {@link Bfgs}. */
public final class BfgsProvider extends DirectionRuleProvider {

  public BfgsProvider() {
    super("bfgs", "Quasi-Newton with a dense inverse Hessian, for small problems");
  }

  @Override
  public DirectionRule create(Context context) {
    return new Bfgs(context.backend());
  }
}
