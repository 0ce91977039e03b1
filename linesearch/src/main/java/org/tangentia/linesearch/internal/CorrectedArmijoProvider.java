package org.tangentia.linesearch.internal;

import java.util.List;
import org.tangentia.spi.Context;
import org.tangentia.spi.LineSearch;
import org.tangentia.spi.LineSearchProvider;
import org.tangentia.spi.Setting;

/** Provides the modified search with the curvature of the retraction in its test. */
public final class CorrectedArmijoProvider implements LineSearchProvider {
  public CorrectedArmijoProvider() {}

  @Override
  public String name() {
    return "corrected-armijo";
  }

  @Override
  public String summary() {
    return "The modified search, with the manifold's curvature in its test on the straight line";
  }

  @Override
  public List<Setting<?>> settings() {
    return Backtracking.SETTINGS;
  }

  @Override
  public LineSearch create(Context context) {
    return new ModifiedArmijo(Backtracking.from(context), Screen.CORRECTED);
  }
}
