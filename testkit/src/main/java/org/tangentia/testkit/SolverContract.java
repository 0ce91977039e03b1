package org.tangentia.testkit;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.tangentia.internal.catalog.PluginKind;
import org.tangentia.internal.check.Law;
import org.tangentia.spi.Solver;

/**
 * The laws of a {@link Solver}, tried on small smooth problems. It reaches known minima, also from
 * an emptied memory, rejects NaN, and resumes exactly.
 */
public abstract class SolverContract extends Contract {
  private final Supplier<Solver> solvers;

  /** Tests the solver with the given name and settings. */
  protected SolverContract(String name, Map<String, ?> settings) {
    super(PluginKind.SOLVER, "", name);
    this.solvers = () -> plugins.solver(name, settings);
  }

  @Override
  final List<Law> laws() {
    return new MethodLaws(solvers).all();
  }
}
