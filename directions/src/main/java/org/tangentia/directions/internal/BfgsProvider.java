package org.tangentia.directions.internal;

import org.tangentia.spi.Context;
import org.tangentia.spi.DirectionRule;
import org.tangentia.spi.DirectionRuleProvider;

/** Provides {@link Bfgs}. */
public final class BfgsProvider implements DirectionRuleProvider {
  public BfgsProvider() {}

  @Override
  public String name() {
    return "bfgs";
  }

  @Override
  public String summary() {
    return "Quasi-Newton with a dense inverse Hessian, for small problems";
  }

  @Override
  public DirectionRule create(Context context) {
    return new Bfgs(context.backend());
  }
}
