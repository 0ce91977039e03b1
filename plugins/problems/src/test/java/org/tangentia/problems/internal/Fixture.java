package org.tangentia.problems.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Problem;
import org.tangentia.testkit.Plugins;

/** An objective by name, and short ways to test it. */
public final class Fixture {
  public static final Backend BACKEND = new EjmlBackend();

  public final Plugins plugins = new Plugins();
  private final String name;
  private final Map<String, Object> values;

  public Fixture(String name, Map<String, Object> values) {
    this.name = name;
    this.values = values;
  }

  public static DMatrixRMaj matrix(int columns, double... entries) {
    return new DMatrixRMaj(entries.length / columns, columns, true, entries);
  }

  public static void assertNear(DMatrixRMaj actual, DMatrixRMaj expected, double tolerance) {
    assertSmall(Matrices.norm(Matrices.add(actual, -1, expected)), tolerance);
  }

  public static void assertSmall(double error, double tolerance) {
    assertThat(Math.abs(error)).isLessThanOrEqualTo(tolerance);
  }

  /** Compares the gradient and the Hessian product with central differences along u. */
  public static void assertDerivatives(Objective f, DMatrixRMaj x, DMatrixRMaj u) {
    double h = 1e-6;
    Evaluation ahead = f.at(Matrices.add(x, h, u));
    Evaluation behind = f.at(Matrices.add(x, -h, u));
    double slope = (ahead.value() - behind.value()) / (2 * h);
    DMatrixRMaj product = Matrices.combine(0.5 / h, ahead.gradient(), -0.5 / h, behind.gradient());
    assertSmall(Matrices.dot(f.at(x).gradient(), u) - slope, 1e-6 * (1 + Math.abs(slope)));
    assertNear(
        f.at(x).hessian().orElseThrow().apply(u), product, 1e-6 * (1 + Matrices.norm(product)));
  }

  public Objective objective() {
    return plugins.objective(name, values);
  }

  public Map<String, Object> suggestions() {
    return plugins.suggestions(name, values);
  }

  /** Checks the objective against a manifold with points of the given shape. */
  public void check(int rows, int columns) {
    Manifold manifold = plugins.manifold("euclidean", Map.of("rows", rows, "columns", columns));
    Objective objective = objective();
    objective.check(new Posed(manifold, "", objective, false));
  }

  private record Posed(
      Manifold manifold, String manifoldName, Objective objective, boolean maximize)
      implements Problem {}
}
