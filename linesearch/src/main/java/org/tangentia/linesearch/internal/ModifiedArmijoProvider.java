package org.tangentia.linesearch.internal;

import java.util.List;
import org.tangentia.spi.Context;
import org.tangentia.spi.LineSearch;
import org.tangentia.spi.LineSearchProvider;
import org.tangentia.spi.Setting;

/** Provides the modified search as it was published. */
public final class ModifiedArmijoProvider implements LineSearchProvider {
  public ModifiedArmijoProvider() {}

  @Override
  public String name() {
    return "modified-armijo";
  }

  @Override
  public String summary() {
    return "Tests a step on the straight line, and retracts only if it passes (the paper's Algorithm 3)";
  }

  @Override
  public List<Setting<?>> settings() {
    return Backtracking.SETTINGS;
  }

  @Override
  public LineSearch create(Context context) {
    return new ModifiedArmijo(Backtracking.from(context), Screen.PUBLISHED);
  }
}
