package org.tangentia.internal.wiring;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.catalog.Catalog;
import org.tangentia.internal.config.ConfigNode;
import org.tangentia.internal.config.FrameworkSettings;
import org.tangentia.internal.config.Origin;
import org.tangentia.internal.config.SettingsBlock;
import org.tangentia.internal.config.SettingsReader;
import org.tangentia.internal.config.SolveResources;
import org.tangentia.internal.evaluation.SolverComponents;
import org.tangentia.internal.minimizer.FitStatistics;
import org.tangentia.internal.output.OutputFiles;
import org.tangentia.internal.output.Reporter;
import org.tangentia.internal.secondorder.Covariance;
import org.tangentia.internal.stopping.StoppingOptions;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Blocks;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Preconditioner;
import org.tangentia.spi.Problem;

/** A configuration that has been checked, with its files read. Immutable; solves share it. */
public final class RunConfig {
  private final Consumer<String> notes;
  private final SettingsReader reader;
  private final PluginSelection selection;
  private final StoppingOptions stopping;
  private final Manifold manifold;
  private final ConfiguredStart start;
  private final Optional<PluginChoice<Backend>> backend;
  private final OutputFiles outputs;
  private final Function<Path, OutputFiles> outputsWithCheckpoint;
  private final EffectiveConfiguration effective;

  /** The name of the configuration's file, or "". */
  private final String name;

  /** The time that reading and checking the configuration and its data took. */
  private final double readingSeconds;

  private RunConfig(RunConfig other, OutputFiles outputs) {
    this.outputs = outputs;
    notes = other.notes;
    reader = other.reader;
    selection = other.selection;
    stopping = other.stopping;
    manifold = other.manifold;
    start = other.start;
    backend = other.backend;
    outputsWithCheckpoint = other.outputsWithCheckpoint;
    effective = other.effective;
    name = other.name;
    readingSeconds = other.readingSeconds;
  }

  /**
   * Checks a configuration, and does no work on the problem.
   *
   * @param configFiles the files that the configuration came from, which no output may replace
   * @param listener gets each note once, however many solves give it, and one note at a time
   */
  public RunConfig(
      ConfigNode root,
      Catalog catalog,
      Optional<Preconditioner> preconditioner,
      List<Path> configFiles,
      Consumer<String> listener) {
    long begin = System.nanoTime();
    name =
        configFiles.stream().findFirst().map(file -> String.valueOf(file.getFileName())).orElse("");
    effective = new EffectiveConfiguration();
    Set<String> notesGiven = new HashSet<>();
    notes =
        note -> {
          synchronized (notesGiven) {
            if (notesGiven.add(note)) {
              listener.accept(note);
            }
          }
        };
    catalog.faults().forEach(fault -> notes.accept("skipped " + fault));
    reader = new SettingsReader(catalog, notes);
    SettingsBlock general =
        reader.read(root, FrameworkSettings.GENERAL, FrameworkSettings.BLOCKS, Map.of());

    PluginResolver resolver = new PluginResolver(catalog, reader);
    reader
        .files()
        .beforeReading(BackendSelector.preloader(root.child("backend"), catalog, resolver));
    selection = PluginSelection.read(root, resolver, general, preconditioner);
    Map<String, Object> suggestions = new HashMap<>(resolver.suggestions());
    // A gradient norm would take precedence over the tolerance that the user gave.
    if (root.child("stop").child("tolerance").isGiven()) {
      suggestions.remove("stop.gradient-norm");
    }
    SettingsBlock stop =
        reader.read(block(root, "stop"), FrameworkSettings.STOP, Set.of(), suggestions);
    boolean choosesTest =
        root.child("stop").child("tolerance").isGiven()
            || root.child("stop").child("gradient-norm").isGiven();
    stopping = stopping(stop, selection.leavesMethodOpen() && !choosesTest);
    Map<String, Boolean> answers = new TreeMap<>(selection.answers());
    boolean usesDescent;
    // Creating the plugins once, with no data prepared, lets each of them check the problem.
    try (SolveResources dryRun = new SolveResources(new EjmlBackend(), notes)) {
      Problem problem = selection.createComponents(dryRun).problem();
      manifold = problem.manifold();
      ConfigNode covariance = root.child("output").child(FitStatistics.COVARIANCE);
      if (covariance.isGiven()
          && !answers.containsKey(FitStatistics.COVARIANCE)
          && !Covariance.suits(problem, manifold.randomPoint(new Random(1)))) {
        throw covariance.error(
            "needs a sum of squares that is minimized without constraints, such as the formula norm(...)^2 or Objective.leastSquares, with at most "
                + Covariance.MOST_UNKNOWNS
                + " unknowns");
      }
      answers.putIfAbsent(FitStatistics.COVARIANCE, true);
      usesDescent = dryRun.usesDescent();
    }
    double work = BackendSelector.work(selection.objective().settings(), manifold.shape());
    backend = BackendSelector.choose(root.child("backend"), catalog, resolver, work);
    start =
        new ConfiguredStart(
            root.child("start"), reader, manifold, selection.leavesMethodOpen(), notes);
    List<Path> inputs = new ArrayList<>(configFiles);
    inputs.addAll(reader.files().inputs());
    ConfigNode output = block(root, "output");
    List<String> parts = manifold.blocks().map(Blocks::allNames).orElse(List.of());
    outputs = OutputFiles.read(output, reader, inputs, answers, parts);
    outputsWithCheckpoint =
        file ->
            OutputFiles.read(
                output.with(FrameworkSettings.CHECKPOINT.key(), file, Origin.CODE),
                reader,
                inputs,
                answers,
                parts);
    Stream.of(
            List.of(selection.objective()),
            selection.constraints().values(),
            List.of(selection.manifold()),
            selection.retraction().stream().toList(),
            List.of(selection.solver()),
            usesDescent
                ? List.of(selection.direction().get(), selection.lineSearch().get())
                : List.<PluginChoice<?>>of())
        .forEach(choices -> choices.forEach(effective::add));
    start.describe(effective);
    effective.add(root.child("backend"), backend.map(PluginChoice::name).orElse("ejml"));
    List.of(general, stop).forEach(effective::add);
    readingSeconds = (System.nanoTime() - begin) / 1e9;
  }

  /** Returns this configuration with another file for its checkpoints. */
  public RunConfig withCheckpoint(Path file) {
    return new RunConfig(this, outputsWithCheckpoint.apply(file));
  }

  /** Returns what a report tells of a run beside its result, given the start in words. */
  Reporter.Background forReport(String startUsed) {
    return new Reporter.Background(name, startUsed, readingSeconds, configuration());
  }

  public Map<String, String> configuration() {
    return effective.keys();
  }

  private static ConfigNode block(ConfigNode root, String name) {
    ConfigNode node = root.child(name);
    if (node.value() != null) {
      throw node.error("must be a block of settings: " + name + " { ... }");
    }
    return node;
  }

  private static StoppingOptions stopping(SettingsBlock stop, boolean acceptsCertificate) {
    return new StoppingOptions(
        stop.find(FrameworkSettings.GRADIENT_NORM),
        stop.get(FrameworkSettings.TOLERANCE),
        stop.find(FrameworkSettings.SECOND_ORDER)
            .orElse(stop.find(FrameworkSettings.GRADIENT_NORM).isEmpty()),
        acceptsCertificate,
        stop.get(FrameworkSettings.MAX_ITERATIONS),
        stop.find(FrameworkSettings.MAX_TIME));
  }

  public PluginSelection selection() {
    return selection;
  }

  public OutputFiles outputs() {
    return outputs;
  }

  public long seed() {
    return selection.general().get(FrameworkSettings.SEED);
  }

  public ConfiguredStart start() {
    return start;
  }

  /** The number of starts, if the configuration gives one. */
  public Optional<Integer> starts() {
    return selection.general().find(FrameworkSettings.STARTS);
  }

  /** Checks a start that Java code gave, and returns a copy that lies on the manifold. */
  public DMatrixRMaj checkStart(DMatrixRMaj x) {
    ConfigNode key = ConfigNode.EMPTY.with("start", x, Origin.CODE).child("start");
    return StartValidator.onManifold(key, reader.matrix(key), manifold, notes);
  }

  void note(String message) {
    notes.accept(message);
  }

  /** The number of entries of a point. */
  long pointSize() {
    return manifold.shape().size();
  }

  StoppingOptions stopping() {
    return stopping;
  }

  /** Creates the plugins for one piece of work, and frees what they hold afterwards. */
  public <T> T withComponents(Function<SolverComponents, T> work) {
    return withComponents(selection, work);
  }

  <T> T withComponents(PluginSelection plugins, Function<SolverComponents, T> work) {
    try (SolveResources resources =
        new SolveResources(BackendSelector.load(backend, notes), notes)) {
      return work.apply(plugins.createComponents(resources));
    }
  }
}
