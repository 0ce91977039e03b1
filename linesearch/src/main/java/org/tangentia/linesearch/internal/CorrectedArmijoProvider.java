package org.tangentia.linesearch.internal;

import org.tangentia.spi.Context;
import org.tangentia.spi.LineSearch;
import org.tangentia.spi.LineSearchProvider;

/** Provides the modified search with the curvature of the retraction in its test. */
public final class CorrectedArmijoProvider extends LineSearchProvider {

  public CorrectedArmijoProvider() {
    super(
        "corrected-armijo",
        "The modified search, with the manifold's curvature in its test on the straight line",
        Backtracking.settings());
  }

  @Override
  public LineSearch create(Context context) {
    return new ModifiedArmijo(Backtracking.from(context), AmbientTest.CORRECTED);
  }
}
