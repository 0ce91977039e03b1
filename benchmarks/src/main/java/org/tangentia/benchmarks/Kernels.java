package org.tangentia.benchmarks;

import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.ejml.data.DMatrixRMaj;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.tangentia.internal.catalog.Catalog;
import org.tangentia.internal.catalog.PluginKind;
import org.tangentia.internal.config.ConfigNode;
import org.tangentia.internal.config.Origin;
import org.tangentia.internal.config.SettingsBlock;
import org.tangentia.internal.config.SettingsReader;
import org.tangentia.internal.config.SolveResources;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Operator;
import org.tangentia.spi.Provider;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/** The kernels of one iteration on the Stiefel manifold, on each back end. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and then calls prepare.
public class Kernels {
  @Param({"ejml", "openblas"})
  public String backend;

  @Param({"2000x1", "100x25", "1000x10"})
  public String shape;

  private SolveResources resources;
  private Operator operator;
  private Manifold manifold;
  private TangentSpace space;
  private DMatrixRMaj p;

  @Setup
  public void prepare() {
    int n = Integer.parseInt(shape.substring(0, shape.indexOf('x')));
    int r = Integer.parseInt(shape.substring(shape.indexOf('x') + 1));
    Catalog catalog = Catalog.load();
    Provider<Manifold> stiefel =
        catalog.find(PluginKind.MANIFOLD, "", "stiefel").orElseThrow().provider();
    ConfigNode sizes =
        ConfigNode.EMPTY.with("rows", n, Origin.CODE).with("columns", r, Origin.CODE);
    SettingsBlock settings =
        new SettingsReader(catalog, note -> {}).read(sizes, stiefel.settings(), Set.of(), Map.of());
    Context plain = new SolveResources(new EjmlBackend(), note -> {}).context(settings);
    resources =
        new SolveResources(
            catalog.find(PluginKind.BACKEND, "", backend).orElseThrow().provider().create(plain),
            note -> {});

    Random random = new Random(1);
    operator =
        resources
            .context(settings)
            .operator(Matrices.sym(Matrices.gaussian(new Shape(n, n), random)), true);
    manifold = stiefel.create(resources.context(settings));
    space = manifold.at(manifold.randomPoint(random));
    p = space.project(Matrices.gaussian(manifold.shape(), random));
  }

  @TearDown
  public void close() {
    resources.close();
  }

  @Benchmark
  public DMatrixRMaj product() {
    return operator.apply(p);
  }

  @Benchmark
  public DMatrixRMaj projection() {
    return space.project(p);
  }

  @Benchmark
  public DMatrixRMaj retraction() {
    return manifold.retraction().curve(space, p).at(0.01).point();
  }

  @Benchmark
  public DMatrixRMaj householderQr() {
    return resources.backend().qr(p).q();
  }
}
