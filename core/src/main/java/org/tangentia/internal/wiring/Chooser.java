package org.tangentia.internal.wiring;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.tangentia.internal.catalog.Catalog;
import org.tangentia.internal.catalog.Entry;
import org.tangentia.internal.catalog.Kind;
import org.tangentia.internal.config.Block;
import org.tangentia.internal.config.BlockReader;
import org.tangentia.internal.config.Node;
import org.tangentia.internal.config.Scalars;
import org.tangentia.spi.Constraint;
import org.tangentia.spi.InputException;
import org.tangentia.spi.SolverProvider;

/** Chooses plugins one after another, each with what the earlier ones suggested. */
final class Chooser {
  private final Catalog catalog;
  private final BlockReader reader;
  private final Map<String, Object> suggestions = new HashMap<>();

  Chooser(Catalog catalog, BlockReader reader) {
    this.catalog = catalog;
    this.reader = reader;
  }

  /** What the plugins chosen so far have suggested. */
  Map<String, Object> suggestions() {
    return Map.copyOf(suggestions);
  }

  /** Suggests a plugin, ahead of what providers suggest later. */
  void prefer(String key, String name) {
    suggestions.put(key + ".type", name);
  }

  /** Suggests a solver that takes constraints, ahead of any other. */
  void preferConstrained() {
    constrainedSolvers().stream().findFirst().ifPresent(name -> prefer("solver", name));
  }

  List<String> constrainedSolvers() {
    return catalog.entries(Kind.SOLVER, "").stream()
        .filter(entry -> entry.call(provider -> ((SolverProvider) provider).takesConstraints()))
        .map(Entry::name)
        .sorted()
        .toList();
  }

  /** Chooses one constraint, with what was suggested under the key {@code constraint}. */
  Choice<Constraint> constraint(Node node) {
    String prefix = Kind.CONSTRAINT.name() + ".";
    Map.copyOf(suggestions)
        .forEach(
            (key, value) -> {
              if (key.startsWith(prefix)) {
                suggestions.put(node.key() + "." + key.substring(prefix.length()), value);
              }
            });
    if (node.value() instanceof String text && catalog.find(Kind.CONSTRAINT, "", text).isEmpty()) {
      Entry<Constraint> entry =
          catalog.preferred(Kind.CONSTRAINT).orElseThrow(() -> missing(Kind.CONSTRAINT, node));
      return configure(
          entry,
          node.with(entry.call(provider -> provider.settings().get(0).key()), text, node.origin()),
          Set.of());
    }
    return require(Kind.CONSTRAINT, node, Set.of());
  }

  /** Chooses a plugin that a run cannot do without. */
  <T> Choice<T> require(Kind<T> kind, Node node, Set<String> others) {
    return choose(kind, "", node, others).orElseThrow(() -> missing(kind, node));
  }

  /**
   * Chooses the plugin that is named, else the suggested one, else the preferred one.
   *
   * @param others keys of the block that are not the plugin's
   */
  <T> Optional<Choice<T>> choose(Kind<T> kind, String manifold, Node node, Set<String> others) {
    if (kind.product().isInstance(node.value())) {
      Block none = reader.read(node, List.of(), others, Map.of());
      return Optional.of(new Choice<>(null, kind.product().cast(node.value()), none));
    }
    Optional<Entry<T>> entry = entry(kind, manifold, node);
    if (entry.isEmpty() && node.isGiven()) {
      throw missing(kind, node);
    }
    return entry.map(found -> configure(found, node, others));
  }

  <T> Choice<T> configure(Entry<T> entry, Node node, Set<String> others) {
    catalog.activate(entry);
    Set<String> allowed = new HashSet<>(others);
    allowed.add("type");
    Block settings = reader.read(node, entry.provider().settings(), allowed, suggestions);
    entry.call(provider -> provider.suggestions(settings)).forEach(suggestions::putIfAbsent);
    return new Choice<>(entry, null, settings);
  }

  private <T> Optional<Entry<T>> entry(Kind<T> kind, String manifold, Node node) {
    if (node.value() != null) {
      String name = Scalars.text(node);
      return Optional.of(
          catalog
              .find(kind, manifold, name)
              .orElseThrow(() -> node.origin().error(catalog.unknown(kind, manifold, name))));
    }
    return Optional.ofNullable(suggestions.get(node.key() + ".type"))
        .flatMap(name -> catalog.find(kind, manifold, name.toString()))
        .or(() -> catalog.preferred(kind));
  }

  InputException missing(Kind<?> kind, Node node) {
    List<String> names =
        catalog.entries().stream()
            .filter(entry -> entry.kind().equals(kind))
            .map(Entry::fullName)
            .sorted()
            .toList();
    String known =
        names.isEmpty()
            ? "No " + kind.name() + " plugin is on the class path."
            : "Known: " + String.join(", ", names) + ".";
    return node.error((node.isGiven() ? "needs a type. " : "is required. ") + known);
  }
}
