package org.tangentia.internal.wiring;

import org.tangentia.spi.Context;
import org.tangentia.spi.Solver;
import org.tangentia.spi.SolverProvider;

/** Provides the descent loop. */
public final class DescentProvider extends SolverProvider {
  static final String NAME = "descent";

  public DescentProvider() {
    super(NAME, "A direction rule and a line search, set by direction and line-search");
  }

  @Override
  public Solver create(Context context) {
    return context.descent();
  }
}
