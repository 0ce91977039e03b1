package org.tangentia.internal.wiring;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.catalog.Catalog;
import org.tangentia.internal.config.Block;
import org.tangentia.internal.config.BlockReader;
import org.tangentia.internal.config.Node;
import org.tangentia.internal.config.Origin;
import org.tangentia.internal.config.Workshop;
import org.tangentia.internal.engine.Limits;
import org.tangentia.internal.engine.Setup;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Blocks;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Preconditioner;

/** A configuration that has been checked, with its files read. Immutable; solves share it. */
public final class Plan {
  private final Consumer<String> notes;
  private final BlockReader reader;
  private final Recipe recipe;
  private final Limits limits;
  private final Manifold manifold;
  private final Optional<DMatrixRMaj> start;
  private final boolean randomStart;
  private final Optional<Choice<Backend>> backend;
  private final Outputs outputs;
  private final Effective effective = new Effective();

  /**
   * Checks a configuration, and does no work on the problem.
   *
   * @param configFiles the files that the configuration came from, which no output may replace
   * @param listener gets each note once, however many solves give it
   */
  public Plan(
      Node root,
      Catalog catalog,
      Optional<Preconditioner> preconditioner,
      List<Path> configFiles,
      Consumer<String> listener) {
    Set<String> told = java.util.concurrent.ConcurrentHashMap.newKeySet();
    notes =
        note -> {
          if (told.add(note)) {
            listener.accept(note);
          }
        };
    catalog.faults().forEach(fault -> notes.accept("skipped " + fault));
    reader = new BlockReader(catalog, notes);
    Block general = reader.read(root, Keys.GENERAL, Keys.BLOCKS, Map.of());

    Chooser chooser = new Chooser(catalog, reader);
    recipe = Recipe.read(root, chooser, general, preconditioner);
    Block stop = reader.read(block(root, "stop"), Keys.STOP, Set.of(), chooser.suggestions());
    limits = limits(stop);
    boolean descends;
    try (Workshop trial = new Workshop(new EjmlBackend(), notes)) {
      manifold = recipe.assemble(trial).problem().manifold();
      descends = trial.descends();
    }
    double work = Backends.work(recipe.objective().settings(), manifold.shape());
    backend = Backends.choose(root.child("backend"), catalog, chooser, work);
    Node startKey = root.child("start");
    randomStart = "random".equals(startKey.value());
    start =
        startKey.isGiven() && !randomStart
            ? Optional.of(Starts.onManifold(startKey, reader.matrix(startKey), manifold, notes))
            : Optional.empty();
    List<Path> inputs = new ArrayList<>(configFiles);
    inputs.addAll(reader.files().inputs());
    outputs =
        Outputs.read(
            block(root, "output"),
            reader,
            inputs,
            recipe.answers(),
            manifold.blocks().map(Blocks::names).orElse(List.of()));
    Stream.of(
            List.of(recipe.objective()),
            recipe.constraints().values(),
            List.of(recipe.manifold()),
            recipe.retraction().stream().toList(),
            List.of(recipe.solver()),
            descends
                ? List.of(recipe.direction().get(), recipe.lineSearch().get())
                : List.<Choice<?>>of())
        .forEach(choices -> choices.forEach(effective::add));
    effective.add(
        startKey,
        start
            .map(Object.class::cast)
            .orElse(randomStart ? "random" : "the objective's own, else random"));
    effective.add(root.child("backend"), backend.map(Choice::name).orElse("ejml"));
    List.of(general, stop).forEach(effective::add);
  }

  public Map<String, String> configuration() {
    return effective.keys();
  }

  private static Node block(Node root, String name) {
    Node node = root.child(name);
    if (node.value() != null) {
      throw node.error("must be a block of settings: " + name + " { ... }");
    }
    return node;
  }

  private static Limits limits(Block stop) {
    return new Limits(
        stop.find(Keys.GRADIENT_NORM),
        stop.get(Keys.TOLERANCE),
        stop.get(Keys.MAX_ITERATIONS),
        stop.find(Keys.MAX_TIME));
  }

  public Recipe recipe() {
    return recipe;
  }

  public Outputs outputs() {
    return outputs;
  }

  public long seed() {
    return recipe.general().get(Keys.SEED);
  }

  /** The configured start, if it is a matrix. */
  public Optional<DMatrixRMaj> start() {
    return start;
  }

  /** Where a run begins unless it is told otherwise. */
  public Beginning beginning() {
    return start
        .map(Beginning::at)
        .orElse(randomStart ? Beginning.random(seed()) : Beginning.best(seed()));
  }

  /** Checks a start that Java code gave, and returns a copy that lies on the manifold. */
  public DMatrixRMaj checkStart(DMatrixRMaj x) {
    Node key = Node.EMPTY.with("start", x, Origin.CODE).child("start");
    return Starts.onManifold(key, reader.matrix(key), manifold, notes);
  }

  void note(String message) {
    notes.accept(message);
  }

  Limits limits() {
    return limits;
  }

  /** Creates the plugins for one piece of work, and frees what they hold afterwards. */
  public <T> T withPlugins(Function<Setup, T> work) {
    try (Workshop workshop = new Workshop(Backends.load(backend, notes), notes)) {
      return work.apply(recipe.assemble(workshop));
    }
  }
}
