package org.tangentia.internal.wiring;

import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.catalog.Catalog;
import org.tangentia.internal.catalog.PluginKind;
import org.tangentia.internal.config.ConfigNode;
import org.tangentia.internal.config.LazyData;
import org.tangentia.internal.config.SettingsBlock;
import org.tangentia.internal.config.SolveResources;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.spi.Backend;
import org.tangentia.spi.BackendProvider;
import org.tangentia.spi.PluginException;
import org.tangentia.spi.Shape;

/** Chooses and loads the linear algebra back end. */
final class BackendSelector {
  /** About how many products of the point with a square matrix one iteration takes. */
  private static final int PRODUCTS_PER_ITERATION = 10;

  private BackendSelector() {}

  /** Returns the named back end; for {@code auto}, one that repays its loading, if there is one. */
  static Optional<PluginChoice<Backend>> choose(
      ConfigNode node, Catalog catalog, PluginResolver resolver, double work) {
    if (node.isGiven() && !"auto".equals(node.value())) {
      return resolver.choose(PluginKind.BACKEND, "", node, Set.of());
    }
    return catalog.entries(PluginKind.BACKEND, "").stream()
        .filter(entry -> entry.call(provider -> ((BackendProvider) provider).isWorthLoading(work)))
        .max(Comparator.comparingInt(entry -> entry.provider().preference()))
        .map(entry -> resolver.configure(entry, node, Set.of()));
  }

  /** Estimates the dense multiplications in one iteration, from the sizes of data and point. */
  static double work(SettingsBlock objective, Shape point) {
    double work =
        (double) PRODUCTS_PER_ITERATION * point.size() * Math.min(point.rows(), point.columns());
    work = point.columns() == 1 ? 0 : work;
    for (Object value :
        objective.values().values().stream()
            .flatMap(
                given ->
                    given instanceof Map<?, ?> named ? named.values().stream() : Stream.of(given))
            .toList()) {
      if (LazyData.content(value) instanceof DMatrixRMaj dense) {
        work += (double) dense.getNumElements() * point.columns();
      }
    }
    return work;
  }

  /** Loads a back end, and falls back on EJML with a note. */
  static Backend load(Optional<PluginChoice<Backend>> choice, Consumer<String> notes) {
    Backend fallback = new EjmlBackend();
    if (choice.isEmpty()) {
      return fallback;
    }
    try {
      return choice.get().create(new SolveResources(fallback, notes));
    } catch (PluginException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      String reason = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
      notes.accept(
          "the " + choice.get().name() + " back end did not load, so ejml runs: " + reason);
      return fallback;
    }
  }
}
