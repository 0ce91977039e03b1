package org.tangentia.directions.internal;

import org.tangentia.linalg.Matrices;
import org.tangentia.spi.Context;
import org.tangentia.spi.DirectionRule;
import org.tangentia.spi.DirectionRuleProvider;

/** Provides the direction p = −grad f(x), for which H is the identity. */
public final class SteepestDescentProvider implements DirectionRuleProvider {
  public SteepestDescentProvider() {}

  @Override
  public String name() {
    return "steepest-descent";
  }

  @Override
  public String summary() {
    return "The negative gradient";
  }

  @Override
  public DirectionRule create(Context context) {
    return (x, memory) -> Matrices.scale(-1, x.gradient());
  }
}
