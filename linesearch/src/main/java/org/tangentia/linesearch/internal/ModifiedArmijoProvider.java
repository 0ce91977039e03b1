package org.tangentia.linesearch.internal;

import org.tangentia.spi.Context;
import org.tangentia.spi.LineSearch;
import org.tangentia.spi.LineSearchProvider;

/** Provides the modified search as it was published. */
public final class ModifiedArmijoProvider extends LineSearchProvider {

  public ModifiedArmijoProvider() {
    super(
        "modified-armijo",
        "Tests a step on the straight line, and retracts only if it passes (the paper's Algorithm 3)",
        Backtracking.settings());
  }

  @Override
  public LineSearch create(Context context) {
    return new ModifiedArmijo(Backtracking.from(context), AmbientTest.PUBLISHED);
  }
}
