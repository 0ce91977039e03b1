package org.tangentia.internal.wiring;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tangentia.internal.auto.AutoProvider;
import org.tangentia.internal.catalog.PluginEntry;
import org.tangentia.internal.catalog.PluginKind;
import org.tangentia.internal.checkpoint.Fingerprint;
import org.tangentia.internal.config.ConfigNode;
import org.tangentia.internal.config.FrameworkSettings;
import org.tangentia.internal.config.SettingsBlock;
import org.tangentia.internal.config.SolveResources;
import org.tangentia.internal.evaluation.SolverComponents;
import org.tangentia.spi.Bounds;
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
 * @param otherSolvers finds a solver by name, with its default settings
 */
public record PluginSelection(
    PluginChoice<Objective> objective,
    Map<String, PluginChoice<Constraint>> constraints,
    PluginChoice<Manifold> manifold,
    Optional<PluginChoice<Retraction>> retraction,
    OnDemand<DirectionRule> direction,
    OnDemand<LineSearch> lineSearch,
    PluginChoice<Solver> solver,
    Function<String, Optional<PluginChoice<Solver>>> otherSolvers,
    Optional<ConfigNode> descentKey,
    Optional<Preconditioner> preconditioner,
    SettingsBlock general) {

  /** The fewest matrices in the shape of a point that any method holds at once. */
  private static final int POINTS_HELD_BY_A_SOLVE = 10;

  /** A plugin whose absence is an error only if the solver asks for it. */
  record OnDemand<T>(Optional<PluginChoice<T>> choice, Supplier<InputException> missing) {
    PluginChoice<T> get() {
      return choice.orElseThrow(missing);
    }
  }

  record PosedProblem(
      Manifold manifold,
      String manifoldName,
      Objective objective,
      boolean maximize,
      Map<String, Constraint> constraints,
      Optional<Bounds> bounds)
      implements Problem {}

  /** Reads the choices from a configuration. */
  static PluginSelection read(
      ConfigNode root,
      PluginResolver resolver,
      SettingsBlock general,
      Optional<Preconditioner> preconditioner) {
    PluginChoice<Objective> objective =
        resolver.require(PluginKind.OBJECTIVE, root.child("objective"), Set.of());
    PluginChoice<Manifold> manifold =
        resolver.require(PluginKind.MANIFOLD, root.child("manifold"), Set.of("retraction"));
    ConfigNode retraction = root.child("manifold").child("retraction");
    Optional<ConfigNode> descentKey =
        Stream.of(root.child("direction"), root.child("line-search"))
            .filter(ConfigNode::isGiven)
            .min(Comparator.comparing(ConfigNode::superseded));
    if (descentKey.isPresent()) {
      resolver.prefer("solver", DescentProvider.NAME);
    }
    Map<String, PluginChoice<Constraint>> constraints =
        ConstraintReader.read(root.child("constraints"), resolver);
    if (!constraints.isEmpty()) {
      resolver.preferConstrained(descentKey.isPresent() || root.child("solver").isGiven());
    }
    Optional<PluginChoice<Retraction>> namedRetraction =
        resolver.choose(PluginKind.RETRACTION, manifold.name(), retraction, Set.of());
    OnDemand<DirectionRule> direction = onDemand(PluginKind.DIRECTION, root, resolver);
    OnDemand<LineSearch> search = onDemand(PluginKind.LINE_SEARCH, root, resolver);
    PluginChoice<Solver> solver =
        resolver.require(PluginKind.SOLVER, root.child("solver"), Set.of());
    if (!constraints.isEmpty() && !resolver.constrainedSolvers().contains(solver.name())) {
      throw root.child("constraints")
          .error(
              "would be ignored by this solver. Those that take them are "
                  + resolver.constrainedSolvers()
                  + ".");
    }
    return new PluginSelection(
        objective,
        constraints,
        manifold,
        namedRetraction,
        direction,
        search,
        solver,
        resolver::solverWithDefaults,
        descentKey,
        preconditioner,
        general);
  }

  /**
   * Returns the selection with which to resume a checkpoint. Release 1.0.0 ran the descent loop or
   * the augmented Lagrangian where no solver was named, so such a checkpoint goes on with that.
   */
  PluginSelection resuming(Fingerprint stored) {
    String method = stored.method().getOrDefault("solver", "");
    boolean wasDefault =
        solver.name().equals(AutoProvider.NAME)
            && solver.settings().node().value() == null
            && List.of(DescentProvider.NAME, PluginResolver.AUGMENTED_LAGRANGIAN).contains(method);
    return new PluginSelection(
        objective,
        constraints,
        manifold,
        retraction,
        direction,
        lineSearch,
        wasDefault ? otherSolvers.apply(method).orElse(solver) : solver,
        otherSolvers,
        descentKey,
        preconditioner,
        general);
  }

  /** Whether the user has chosen no part of the method, and the problem has no constraints. */
  boolean leavesMethodOpen() {
    return solver.name().equals(AutoProvider.NAME)
        && descentKey.isEmpty()
        && constraints.isEmpty()
        && preconditioner.isEmpty()
        && !manifold.settings().node().child("retraction").isGiven()
        && general.get(FrameworkSettings.LINE_MODEL)
        && !general.get(FrameworkSettings.PRECONDITIONER).equals("none");
  }

  private static <T> OnDemand<T> onDemand(
      PluginKind<T> kind, ConfigNode root, PluginResolver resolver) {
    ConfigNode node = root.child(kind.name());
    Optional<PluginChoice<T>> choice = resolver.choose(kind, "", node, Set.of());
    return new OnDemand<>(choice, () -> resolver.missing(kind, node));
  }

  /** The names of the objective's answers, each with whether its settings give it. */
  Map<String, Boolean> answers() {
    PluginEntry<Objective> entry = objective.entry();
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
  SolverComponents createComponents(SolveResources resources) {
    Manifold geometry = manifold.create(resources);
    requireEnoughHeap(geometry.shape());
    resources.setManifold(geometry);
    Objective cost = objective.create(resources);
    Map<String, Constraint> conditions = new LinkedHashMap<>();
    constraints.forEach((name, choice) -> conditions.put(name, choice.create(resources)));
    Problem problem =
        new PosedProblem(
            geometry,
            manifold.name(),
            cost,
            general.get(FrameworkSettings.MAXIMIZE),
            Collections.unmodifiableMap(conditions),
            SimpleBounds.of(geometry, conditions));
    objective.check(() -> cost.check(problem));
    Solver method = new SolverAssembler(this, resources, problem).create(solver);
    solver.check(() -> method.check(problem));
    if (descentKey.isPresent() && !resources.usesDescent()) {
      String unused = "is not used by solver " + solver.name();
      if (!descentKey.get().superseded()) {
        throw descentKey.get().error(unused + ". Remove it, or set solver = descent.");
      }
      resources.context(general).note(descentKey.get().key() + " " + unused + ", and is left out");
    }
    return new SolverComponents(
        problem,
        retraction.map(choice -> choice.create(resources)).orElseGet(geometry::retraction),
        general.get(FrameworkSettings.PRECONDITIONER).equals("none")
            ? Optional.empty()
            : preconditioner.or(() -> cost.preconditioner(problem)),
        general.get(FrameworkSettings.LINE_MODEL),
        method,
        resources.backend(),
        resources::products,
        resources.context(general)::note);
  }

  private void requireEnoughHeap(Shape point) {
    double needed = 8.0 * POINTS_HELD_BY_A_SOLVE * (double) point.size();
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
}
