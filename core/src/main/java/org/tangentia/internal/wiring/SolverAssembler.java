package org.tangentia.internal.wiring;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.tangentia.internal.config.SolveResources;
import org.tangentia.internal.minimizer.Descent;
import org.tangentia.spi.DirectionRule;
import org.tangentia.spi.LineSearch;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Solver;

/**
 * Creates the solver of one solve, with the descent loop and the other solvers that it builds on.
 */
record SolverAssembler(PluginSelection selection, SolveResources resources, Problem problem) {
  Solver create(PluginChoice<Solver> choice) {
    AtomicBoolean usesDescent = new AtomicBoolean();
    Supplier<Solver> descent =
        () -> {
          usesDescent.set(true);
          return descent();
        };
    Solver solver =
        choice.create(
            resources.context(
                choice.settings(),
                descent,
                name -> selection.otherSolvers().apply(name).map(this::create)));
    return new NamedSolver(
        solver, words(choice, "a solver") + (usesDescent.get() ? descentWords() : ""));
  }

  private Solver descent() {
    PluginChoice<DirectionRule> direction = selection.direction().get();
    DirectionRule rule = direction.create(resources);
    direction.check(() -> rule.check(problem));
    PluginChoice<LineSearch> lineSearch = selection.lineSearch().get();
    LineSearch search = lineSearch.create(resources);
    lineSearch.check(() -> search.check(problem));
    return new NamedSolver(new Descent(rule, search), DescentProvider.NAME + descentWords());
  }

  private String descentWords() {
    return " with "
        + words(selection.direction().get(), "a direction rule")
        + " and "
        + words(selection.lineSearch().get(), "a line search");
  }

  private static String words(PluginChoice<?> choice, String kind) {
    return choice.entry() == null ? kind + " from Java" : choice.name();
  }
}
