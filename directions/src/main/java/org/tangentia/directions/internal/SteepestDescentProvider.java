package org.tangentia.directions.internal;

import org.tangentia.spi.Context;
import org.tangentia.spi.DirectionRule;
import org.tangentia.spi.DirectionRuleProvider;
import org.tangentia.spi.Matrices;

/** Provides the direction p = −grad f(x), for which H is the identity. */
public final class SteepestDescentProvider extends DirectionRuleProvider {

  public SteepestDescentProvider() {
    super("steepest-descent", "The negative gradient");
  }

  @Override
  public DirectionRule create(Context context) {
    return (x, memory) -> Matrices.scale(-1, x.gradient());
  }
}
