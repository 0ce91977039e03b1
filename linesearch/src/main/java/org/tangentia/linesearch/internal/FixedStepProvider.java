package org.tangentia.linesearch.internal;

import java.util.List;
import org.tangentia.spi.Context;
import org.tangentia.spi.LineSearch;
import org.tangentia.spi.LineSearchProvider;
import org.tangentia.spi.Setting;

/** Provides {@link FixedStep}. */
public final class FixedStepProvider implements LineSearchProvider {
  public FixedStepProvider() {}

  @Override
  public String name() {
    return "fixed";
  }

  @Override
  public String summary() {
    return "The same step in every iteration: initial-step, or else the longest that has always worked";
  }

  @Override
  public List<Setting<?>> settings() {
    return List.of(FirstStep.INITIAL_STEP);
  }

  @Override
  public LineSearch create(Context context) {
    return new FixedStep(FirstStep.from(context).trustingScaledDirections());
  }
}
