package org.tangentia.manifolds.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;
import org.tangentia.testkit.Plugins;

/** Short ways to make manifolds and vectors, and to compare them. */
public final class Fixture {
  public static final Backend BACKEND = new EjmlBackend();

  private Fixture() {}

  public static Manifold manifold(String name, Map<String, Object> values) {
    return new Plugins().manifold(name, values);
  }

  public static Manifold stiefel(int rows, int columns) {
    return manifold("stiefel", Map.of("rows", rows, "columns", columns));
  }

  public static Manifold spd(int size, String metric) {
    return manifold("spd", Map.of("size", size, "metric", metric));
  }

  public static Retraction retraction(String manifold, String name) {
    return new Plugins().retraction(manifold, name, Map.of());
  }

  public static DMatrixRMaj matrix(int columns, double... entries) {
    return new DMatrixRMaj(entries.length / columns, columns, true, entries);
  }

  /** Returns a random tangent vector of Frobenius norm 1. */
  public static DMatrixRMaj tangent(TangentSpace space, RandomGenerator random) {
    DMatrixRMaj p = space.project(Matrices.gaussian(Shape.of(space.point()), random));
    return Matrices.scale(1 / Matrices.norm(p), p);
  }

  public static void assertNear(DMatrixRMaj actual, DMatrixRMaj expected, double tolerance) {
    assertSmall(Matrices.norm(Matrices.add(actual, -1, expected)), tolerance);
  }

  public static void assertSmall(double error, double tolerance) {
    assertThat(Math.abs(error)).isLessThanOrEqualTo(tolerance);
  }
}
