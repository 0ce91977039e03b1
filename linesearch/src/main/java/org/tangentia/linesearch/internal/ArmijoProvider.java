package org.tangentia.linesearch.internal;

import org.tangentia.spi.Context;
import org.tangentia.spi.LineSearch;
import org.tangentia.spi.LineSearchProvider;

/** Provides {@link Armijo}. */
public final class ArmijoProvider extends LineSearchProvider {

  public ArmijoProvider() {
    super(
        "armijo",
        "Backtracking with a retraction at every trial (the paper's Algorithm 2)",
        Backtracking.settings());
  }

  @Override
  public LineSearch create(Context context) {
    return new Armijo(Backtracking.from(context));
  }
}
