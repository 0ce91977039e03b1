package org.tangentia.problems.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.linalg.Backend;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.linalg.Matrices;
import org.tangentia.linalg.Operator;
import org.tangentia.linalg.Shape;
import org.tangentia.spi.Context;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Objective;
import org.tangentia.spi.ObjectiveProvider;
import org.tangentia.spi.Problem;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Solver;

/** Creates objectives by name, from the service file, and counts their operator products. */
final class Fixture implements Context {
  static final Backend BACKEND = new EjmlBackend();

  int products;
  private final ObjectiveProvider provider;
  private final Map<String, Object> values;

  Fixture(String name, Map<String, Object> values) {
    this.provider =
        ServiceLoader.load(ObjectiveProvider.class).stream()
            .map(ServiceLoader.Provider::get)
            .filter(candidate -> candidate.name().equals(name))
            .findFirst()
            .orElseThrow();
    this.values = values;
  }

  static DMatrixRMaj matrix(int columns, double... entries) {
    return new DMatrixRMaj(entries.length / columns, columns, true, entries);
  }

  static void assertNear(DMatrixRMaj actual, DMatrixRMaj expected, double tolerance) {
    assertSmall(Matrices.norm(Matrices.add(actual, -1, expected)), tolerance);
  }

  static void assertSmall(double error, double tolerance) {
    assertThat(Math.abs(error)).isLessThanOrEqualTo(tolerance);
  }

  /** Compares the gradient and the Hessian product with central differences along u. */
  static void assertDerivatives(Objective f, DMatrixRMaj x, DMatrixRMaj u) {
    double h = 1e-6;
    Evaluation ahead = f.at(Matrices.add(x, h, u));
    Evaluation behind = f.at(Matrices.add(x, -h, u));
    double slope = (ahead.value() - behind.value()) / (2 * h);
    DMatrixRMaj product = Matrices.combine(0.5 / h, ahead.gradient(), -0.5 / h, behind.gradient());
    assertSmall(Matrices.dot(f.at(x).gradient(), u) - slope, 1e-6 * (1 + Math.abs(slope)));
    assertNear(
        f.at(x).hessian().orElseThrow().apply(u), product, 1e-6 * (1 + Matrices.norm(product)));
  }

  Objective objective() {
    return provider.create(this);
  }

  Map<String, Object> suggestions() {
    return provider.suggestions(this);
  }

  /** Checks the objective against a manifold with points of the given shape. */
  void check(int rows, int columns) {
    Object manifold =
        Proxy.newProxyInstance(
            Manifold.class.getClassLoader(),
            new Class<?>[] {Manifold.class},
            (proxy, method, arguments) -> new Shape(rows, columns));
    Objective objective = objective();
    objective.check(new Posed((Manifold) manifold, "", objective, false));
  }

  private record Posed(
      Manifold manifold, String manifoldName, Objective objective, boolean maximize)
      implements Problem {}

  @Override
  public <T> Optional<T> find(Setting<T> setting) {
    Object value = values.get(setting.key());
    return value == null
        ? setting.defaultValue()
        : Optional.of(setting.accept(value).orElseThrow());
  }

  @Override
  public InputException invalid(Setting<?> setting, String cause) {
    return new InputException(setting.key() + " " + cause);
  }

  @Override
  public Backend backend() {
    return BACKEND;
  }

  @Override
  public Operator operator(DMatrix matrix, boolean symmetric) {
    Operator prepared = BACKEND.prepare(matrix, symmetric);
    return new Operator() {
      @Override
      public DMatrixRMaj apply(DMatrixRMaj x) {
        products++;
        return prepared.apply(x);
      }

      @Override
      public DMatrixRMaj applyTransposed(DMatrixRMaj x) {
        products++;
        return prepared.applyTransposed(x);
      }

      @Override
      public void close() {
        prepared.close();
      }
    };
  }

  @Override
  public Solver descent() {
    throw new IllegalStateException("no solver is under test");
  }

  @Override
  public void note(String message) {
    throw new AssertionError("unexpected note: " + message);
  }
}
