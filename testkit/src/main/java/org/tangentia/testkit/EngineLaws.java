package org.tangentia.testkit;

import static org.tangentia.internal.check.Measurements.require;
import static org.tangentia.internal.check.Measurements.small;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.internal.check.Law;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Engine;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.FiniteSum;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Samples;
import org.tangentia.spi.Shape;

/** Compares an engine's sums with the same sums over all rows as one block. */
final class EngineLaws {
  private static final int WIDTH = 4;
  private static final int BATCHES = 3;

  /**
   * Sums in another order differ by less, and rows that were stored in single precision by more.
   */
  private static final double TOLERANCE = 1e-11;

  private static final Backend LOCAL = new EjmlBackend();

  /** Stores rows at a new location, and returns it. */
  interface Store {
    String put(DMatrixRMaj rows) throws IOException;
  }

  private final Engine engine;
  private final Store store;

  EngineLaws(Engine engine, Store store) {
    this.engine = engine;
    this.store = store;
  }

  List<Law> all() {
    return List.of(
        new Law("each row is read once", this::readsRows),
        new Law("columns are chosen in order", this::choosesColumns),
        new Law("a bad source is refused by name", this::refuses),
        new Law("a cost is the sum of its terms", this::sumsTerms),
        new Law("the mean of the batches is the cost", this::splits),
        new Law("passes are counted", this::countsPasses),
        new Law("inputs are left unchanged", this::leavesInputs),
        new Law("no shared state", this::sharesNothing));
  }

  private String readsRows(RandomGenerator random) {
    // Both sources are read first, so that an engine which confuses them fails.
    List<DMatrixRMaj> sources = List.of(rows(random), Matrices.gaussian(new Shape(1, 2), random));
    List<Samples> read = sources.stream().map(this::read).toList();
    IntStream.range(0, sources.size()).forEach(k -> requireRows(read.get(k), sources.get(k)));
    return "holds";
  }

  private String choosesColumns(RandomGenerator random) {
    DMatrixRMaj rows = rows(random);
    String location = put(rows);
    requireRows(engine.read(location, List.of()), rows);
    int[] all = IntStream.range(0, rows.numRows).toArray();
    requireRows(
        engine.read(location, List.of("4", "1-2")),
        CommonOps_DDRM.extract(rows, all, all.length, new int[] {3, 0, 1}, 3, null));
    return "holds";
  }

  private String refuses(RandomGenerator random) {
    DMatrixRMaj rows = rows(random);
    String location = put(rows);
    requireRefusal("a source that does not exist", location + "-absent", List.of());
    requireRefusal("a column beyond the last", location, List.of(String.valueOf(WIDTH + 1)));
    DMatrixRMaj spoiled = rows.copy();
    spoiled.set(random.nextInt(rows.numRows), random.nextInt(WIDTH), Double.NaN);
    requireRefusal("a row with NaN", put(spoiled), List.of());
    return "holds";
  }

  private void requireRefusal(String what, String location, List<String> columns) {
    try {
      throw new Law.Broken(what + " gave " + engine.read(location, columns).count() + " rows");
    } catch (InputException e) {
      require(
          String.valueOf(e.getMessage()).contains(location),
          "the error for " + what + " does not name the source: " + e.getMessage());
    }
  }

  private String sumsTerms(RandomGenerator random) {
    DMatrixRMaj rows = rows(random);
    DMatrixRMaj x = point(random);
    DMatrixRMaj u = point(random);
    Evaluation actual = read(rows).sum(EngineLaws::squares).at(x);
    Evaluation expected = squares(rows, x, LOCAL);
    small("the value differs", actual.value() - expected.value(), expected.value(), TOLERANCE);
    actual
        .hessian()
        .ifPresent(
            hessian ->
                same(
                    "the Hessian product differs",
                    hessian.apply(u),
                    expected.hessian().orElseThrow().apply(u)));
    return same("the gradient differs", actual.gradient(), expected.gradient());
  }

  private String splits(RandomGenerator random) {
    DMatrixRMaj rows = rows(random);
    DMatrixRMaj x = point(random);
    long seed = random.nextLong();
    FiniteSum terms =
        read(rows)
            .sum(EngineLaws::squares)
            .finiteSum()
            .orElseThrow(() -> new Law.Broken("the cost is not a finite sum"));
    require(
        terms.count() == rows.numRows,
        "it has " + terms.count() + " terms for " + rows.numRows + " rows");
    IntFunction<Objective> batches = terms.split(BATCHES, seed);
    List<DMatrixRMaj> gradients =
        IntStream.range(0, BATCHES).mapToObj(k -> batches.apply(k).at(x).gradient()).toList();
    require(
        Inputs.identical(terms.split(BATCHES, seed).apply(0).at(x).gradient(), gradients.get(0)),
        "one seed gives different batches");
    return same(
        "the mean of the batches' gradients differs",
        gradients.stream()
            .reduce(
                x.createLike(), (mean, gradient) -> Matrices.add(mean, 1.0 / BATCHES, gradient)),
        squares(rows, x, LOCAL).gradient());
  }

  private String countsPasses(RandomGenerator random) {
    Samples samples = read(rows(random));
    long before = samples.passes();
    samples.total(EngineLaws::gram);
    long counted = samples.passes() - before;
    require(counted == 1, "a total counts as " + counted + " passes");
    return "holds";
  }

  private String leavesInputs(RandomGenerator random) {
    Inputs inputs = new Inputs();
    Evaluation at =
        read(rows(random)).sum(EngineLaws::squares).at(inputs.watch("the point", point(random)));
    DMatrixRMaj u = inputs.watch("the direction", point(random));
    List<DMatrixRMaj> results =
        Stream.concat(Stream.of(at.gradient()), at.hessian().map(h -> h.apply(u)).stream())
            .toList();
    inputs.requireUnchanged();
    return results.size() + " calls";
  }

  /** A pass may cost a cluster's whole latency, so this takes fewer than an {@link Exercise}. */
  private String sharesNothing(RandomGenerator random) {
    String location = put(rows(random));
    List<DMatrixRMaj> points =
        IntStream.range(0, Threads.COUNT).mapToObj(k -> point(random)).toList();
    IntFunction<DMatrixRMaj> gradient =
        k -> engine.read(location, List.of()).sum(EngineLaws::squares).at(points.get(k)).gradient();
    // The threads go first, so that they also read the source at once.
    List<DMatrixRMaj> together = Threads.atOnce(gradient);
    for (int k = 0; k < Threads.COUNT; k++) {
      require(
          Inputs.identical(together.get(k).copy(), gradient.apply(k)),
          "a sum does not repeat bit for bit, on several threads at once and then on one");
    }
    return "results repeat";
  }

  private static void requireRows(Samples samples, DMatrixRMaj rows) {
    require(
        samples.count() == rows.numRows && samples.width() == rows.numCols,
        "it has %s x %s numbers, not %s"
            .formatted(samples.count(), samples.width(), Shape.of(rows)));
    same(
        "the total of aaᵀ over the rows a differs",
        samples.total(EngineLaws::gram),
        gram(rows, LOCAL));
  }

  private static String same(String what, DMatrixRMaj actual, DMatrixRMaj expected) {
    return small(
        what,
        Matrices.norm(Matrices.add(actual, -1, expected)),
        Matrices.norm(expected),
        TOLERANCE);
  }

  private static DMatrixRMaj gram(DMatrixRMaj rows, Backend backend) {
    return backend.multiplyTransposeA(rows, rows);
  }

  /** The term ½ Σ (aᵀx)² over the rows a. */
  private static Evaluation squares(DMatrixRMaj rows, DMatrixRMaj x, Backend backend) {
    DMatrixRMaj gram = gram(rows, backend);
    return Objective.of(
            y -> Matrices.dot(y, backend.multiply(gram, y)) / 2,
            y -> backend.multiply(gram, y),
            (y, u) -> backend.multiply(gram, u))
        .at(x);
  }

  /** There are enough rows for an engine to cut them into several blocks. */
  private static DMatrixRMaj rows(RandomGenerator random) {
    return Matrices.gaussian(new Shape(random.nextInt(5000, 10_000), WIDTH), random);
  }

  private static DMatrixRMaj point(RandomGenerator random) {
    return Matrices.gaussian(new Shape(WIDTH, 1), random);
  }

  private Samples read(DMatrixRMaj rows) {
    return engine.read(put(rows), List.of());
  }

  private String put(DMatrixRMaj rows) {
    try {
      return store.put(rows.copy());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
