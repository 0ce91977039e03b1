package org.tangentia.internal.wiring;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tangentia.internal.catalog.Entry;
import org.tangentia.internal.catalog.Kind;
import org.tangentia.internal.config.Block;
import org.tangentia.internal.config.Node;
import org.tangentia.internal.config.Workshop;
import org.tangentia.internal.engine.Descent;
import org.tangentia.internal.engine.Setup;
import org.tangentia.spi.Constraint;
import org.tangentia.spi.DirectionRule;
import org.tangentia.spi.InputException;
import org.tangentia.spi.LineSearch;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Objective;
import org.tangentia.spi.ObjectiveProvider;
import org.tangentia.spi.Preconditioner;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.Solver;

/**
 * The plugins that a configuration chose, from which each solve makes its own.
 *
 * @param descentKey the key that named a direction or line search, if one did
 */
public record Recipe(
    Choice<Objective> objective,
    Map<String, Choice<Constraint>> constraints,
    Choice<Manifold> manifold,
    Optional<Choice<Retraction>> retraction,
    OnDemand<DirectionRule> direction,
    OnDemand<LineSearch> lineSearch,
    Choice<Solver> solver,
    Optional<Node> descentKey,
    Optional<Preconditioner> preconditioner,
    Block general) {

  /** The fewest matrices in the shape of a point that any method holds at once. */
  private static final int LEAST_VECTORS = 10;

  /** A plugin whose absence is an error only if the solver asks for it. */
  record OnDemand<T>(Optional<Choice<T>> choice, Supplier<InputException> missing) {
    Choice<T> get() {
      return choice.orElseThrow(missing);
    }
  }

  record Posed(
      Manifold manifold,
      String manifoldName,
      Objective objective,
      boolean maximize,
      Map<String, Constraint> constraints)
      implements Problem {}

  /** Reads the choices from a configuration. */
  static Recipe read(
      Node root, Chooser chooser, Block general, Optional<Preconditioner> preconditioner) {
    Choice<Objective> objective =
        chooser.require(Kind.OBJECTIVE, root.child("objective"), Set.of());
    Choice<Manifold> manifold =
        chooser.require(Kind.MANIFOLD, root.child("manifold"), Set.of("retraction"));
    Node retraction = root.child("manifold").child("retraction");
    Optional<Node> descentKey =
        Stream.of(root.child("direction"), root.child("line-search"))
            .filter(Node::isGiven)
            .min(Comparator.comparing(Node::inherited));
    if (descentKey.isPresent()) {
      chooser.prefer("solver", DescentProvider.NAME);
    }
    Map<String, Choice<Constraint>> constraints =
        Constraints.read(root.child("constraints"), chooser);
    if (!constraints.isEmpty()) {
      chooser.preferConstrained();
    }
    Optional<Choice<Retraction>> curves =
        chooser.choose(Kind.RETRACTION, manifold.name(), retraction, Set.of());
    OnDemand<DirectionRule> direction = onDemand(Kind.DIRECTION, root, chooser);
    OnDemand<LineSearch> search = onDemand(Kind.LINE_SEARCH, root, chooser);
    Choice<Solver> solver = chooser.require(Kind.SOLVER, root.child("solver"), Set.of());
    if (!constraints.isEmpty() && !chooser.constrainedSolvers().contains(solver.name())) {
      throw root.child("constraints")
          .error(
              "would be ignored by this solver. Those that take them are "
                  + chooser.constrainedSolvers()
                  + ".");
    }
    return new Recipe(
        objective,
        constraints,
        manifold,
        curves,
        direction,
        search,
        solver,
        descentKey,
        preconditioner,
        general);
  }

  private static <T> OnDemand<T> onDemand(Kind<T> kind, Node root, Chooser chooser) {
    Node node = root.child(kind.name());
    Optional<Choice<T>> choice = chooser.choose(kind, "", node, Set.of());
    return new OnDemand<>(choice, () -> chooser.missing(kind, node));
  }

  /** The names of the objective's answers, each with whether its settings give it. */
  Map<String, Boolean> answers() {
    Entry<Objective> entry = objective.entry();
    return entry == null
        ? Map.of()
        : entry.call(
            provider -> {
              ObjectiveProvider own = (ObjectiveProvider) provider;
              return own.answers().keySet().stream()
                  .collect(
                      Collectors.toMap(
                          name -> name, name -> own.gives(name, objective.settings())));
            });
  }

  /** Creates the plugins, and refuses a combination that cannot work. */
  Setup assemble(Workshop workshop) {
    Manifold geometry = manifold.create(workshop);
    requireRoom(geometry.shape());
    workshop.workOn(geometry);
    Objective cost = objective.create(workshop);
    Map<String, Constraint> conditions = new LinkedHashMap<>();
    constraints.forEach((name, choice) -> conditions.put(name, choice.create(workshop)));
    Problem problem =
        new Posed(
            geometry,
            manifold.name(),
            cost,
            general.get(Keys.MAXIMIZE),
            Collections.unmodifiableMap(conditions));
    objective.check(() -> cost.check(problem));
    Supplier<Solver> descent = () -> descent(workshop, problem);
    Solver method = solver.create(workshop.context(solver.settings(), descent));
    solver.check(() -> method.check(problem));
    if (descentKey.isPresent() && !workshop.descends()) {
      String unused = "is not used by solver " + solver.name();
      if (!descentKey.get().inherited()) {
        throw descentKey.get().error(unused + ". Remove it, or set solver = descent.");
      }
      workshop.context(general).note(descentKey.get().key() + " " + unused + ", and is left out");
    }
    return new Setup(
        problem,
        retraction.map(choice -> choice.create(workshop)).orElseGet(geometry::retraction),
        general.get(Keys.PRECONDITIONER).equals("none")
            ? Optional.empty()
            : preconditioner.or(() -> cost.preconditioner(problem)),
        general.get(Keys.LINE_MODEL),
        method,
        workshop.backend().name(),
        workshop::products);
  }

  private void requireRoom(Shape point) {
    double needed = 8.0 * LEAST_VECTORS * (double) point.size();
    double heap = (double) Runtime.getRuntime().maxMemory();
    if (needed > heap) {
      throw manifold
          .settings()
          .node()
          .error(
              String.format(
                  Locale.ROOT,
                  "has %s points, with which a solve needs at least %.0f MB of memory; Java may use %.0f MB (raise it with -Xmx, as in JAVA_OPTS=-Xmx%.0fg)",
                  point,
                  needed / 1e6,
                  heap / 1e6,
                  Math.ceil(3 * needed / 1e9)));
    }
  }

  private Solver descent(Workshop workshop, Problem problem) {
    DirectionRule rule = direction.get().create(workshop);
    direction.get().check(() -> rule.check(problem));
    LineSearch search = lineSearch.get().create(workshop);
    lineSearch.get().check(() -> search.check(problem));
    return new Descent(rule, search);
  }
}
