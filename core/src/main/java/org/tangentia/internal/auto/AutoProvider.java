package org.tangentia.internal.auto;

import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.tangentia.internal.secondorder.ScaledTrustRegion;
import org.tangentia.spi.Context;
import org.tangentia.spi.Solver;
import org.tangentia.spi.SolverProvider;

/** Provides {@code auto}. */
public final class AutoProvider extends SolverProvider {
  public static final String NAME = "auto";

  public AutoProvider() {
    super(NAME, "Chooses a solver from the problem's structure, and another if that one is slow");
  }

  @Override
  public int preference() {
    return 1;
  }

  @Override
  public boolean takesConstraints() {
    return true;
  }

  @Override
  public Solver create(Context context) {
    Map<Method, Solver> solvers = new EnumMap<>(Method.class);
    for (Method method : Method.values()) {
      (method == Method.DESCENT
              ? Optional.of(context.descent())
              : context.solver(method.solverName()))
          .ifPresent(solver -> solvers.put(method, solver));
    }
    solvers.computeIfPresent(
        Method.TRUST_REGION, (method, solver) -> new ScaledTrustRegion(solver));
    return new AutoSolver(solvers);
  }
}
