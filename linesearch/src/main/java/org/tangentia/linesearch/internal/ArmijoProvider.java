package org.tangentia.linesearch.internal;

import java.util.List;
import org.tangentia.spi.Context;
import org.tangentia.spi.LineSearch;
import org.tangentia.spi.LineSearchProvider;
import org.tangentia.spi.Setting;

/** Provides {@link Armijo}. */
public final class ArmijoProvider implements LineSearchProvider {
  public ArmijoProvider() {}

  @Override
  public String name() {
    return "armijo";
  }

  @Override
  public String summary() {
    return "Backtracking with a retraction at every trial (the paper's Algorithm 2)";
  }

  @Override
  public List<Setting<?>> settings() {
    return Backtracking.SETTINGS;
  }

  @Override
  public LineSearch create(Context context) {
    return new Armijo(Backtracking.from(context));
  }
}
