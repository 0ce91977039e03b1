package org.tangentia.manifolds.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.linalg.Backend;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.linalg.Matrices;
import org.tangentia.linalg.Operator;
import org.tangentia.linalg.Shape;
import org.tangentia.spi.Context;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.RetractionProvider;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Solver;
import org.tangentia.spi.TangentSpace;

/** Creates plugins as the framework does: by name, from the service files. */
final class Fixture implements Context {
  static final Backend BACKEND = new EjmlBackend();

  final List<String> notes = new ArrayList<>();
  private final Map<String, Object> values;

  Fixture(Map<String, Object> values) {
    this.values = values;
  }

  static Manifold manifold(String name, Map<String, Object> values) {
    return new Fixture(values).create(name);
  }

  static Manifold stiefel(int rows, int columns) {
    return manifold("stiefel", Map.of("rows", rows, "columns", columns));
  }

  static Manifold spd(int size, String metric) {
    return manifold("spd", Map.of("size", size, "metric", metric));
  }

  static Retraction retraction(String manifold, String name) {
    return ServiceLoader.load(RetractionProvider.class).stream()
        .map(ServiceLoader.Provider::get)
        .filter(provider -> provider.manifold().equals(manifold) && provider.name().equals(name))
        .findFirst()
        .orElseThrow()
        .create(new Fixture(Map.of()));
  }

  static DMatrixRMaj matrix(int columns, double... entries) {
    return new DMatrixRMaj(entries.length / columns, columns, true, entries);
  }

  /** Returns a random tangent vector of Frobenius norm 1. */
  static DMatrixRMaj tangent(TangentSpace space, RandomGenerator random) {
    DMatrixRMaj p = space.project(Matrices.gaussian(Shape.of(space.point()), random));
    return Matrices.scale(1 / Matrices.norm(p), p);
  }

  static void assertNear(DMatrixRMaj actual, DMatrixRMaj expected, double tolerance) {
    assertSmall(Matrices.norm(Matrices.add(actual, -1, expected)), tolerance);
  }

  static void assertSmall(double error, double tolerance) {
    assertThat(Math.abs(error)).isLessThanOrEqualTo(tolerance);
  }

  Manifold create(String name) {
    return ServiceLoader.load(ManifoldProvider.class).stream()
        .map(ServiceLoader.Provider::get)
        .filter(provider -> provider.name().equals(name))
        .findFirst()
        .orElseThrow()
        .create(this);
  }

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
    return BACKEND.prepare(matrix, symmetric);
  }

  @Override
  public Solver descent() {
    throw new IllegalStateException("no solver is under test");
  }

  @Override
  public void note(String message) {
    notes.add(message);
  }
}
