package org.tangentia.linesearch.internal;

import org.tangentia.spi.Context;
import org.tangentia.spi.LineSearch;
import org.tangentia.spi.LineSearchProvider;

/** Provides {@link FixedStep}. */
public final class FixedProvider extends LineSearchProvider {

  public FixedProvider() {
    super(
        "fixed",
        "The same step in every iteration: initial-step, or else the longest that has always worked",
        InitialStep.INITIAL_STEP);
  }

  @Override
  public LineSearch create(Context context) {
    return new FixedStep(InitialStep.from(context).trustingScaledDirections());
  }
}
