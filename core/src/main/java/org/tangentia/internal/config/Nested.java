package org.tangentia.internal.config;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.tangentia.internal.catalog.Catalog;
import org.tangentia.internal.catalog.Entry;
import org.tangentia.internal.catalog.Kind;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Setting;

/** A manifold within another one's settings. Each solve creates its own. */
public record Nested(
    Entry<Manifold> entry, Block settings, Optional<Function<Workshop, Retraction>> retraction) {
  /** Returns a {@link Nested}, or the manifold that Java code gave. */
  static Object read(Node node, Catalog catalog, BlockReader reader) {
    if (node.value() instanceof Manifold given) {
      return given;
    }
    if (node.value() == null) {
      throw node.error("needs a type: the name of a manifold");
    }
    String name = Scalars.text(node);
    Entry<Manifold> entry =
        catalog
            .find(Kind.MANIFOLD, "", name)
            .orElseThrow(() -> node.origin().error(catalog.unknown(Kind.MANIFOLD, "", name)));
    catalog.activate(entry);
    Block settings = reader.read(node, entry.provider().settings(), Set.of("retraction"), Map.of());
    return new Nested(
        entry,
        settings,
        Optional.of(node.child("retraction"))
            .filter(Node::isGiven)
            .map(given -> retraction(given, name, catalog, reader)));
  }

  private static Function<Workshop, Retraction> retraction(
      Node node, String manifold, Catalog catalog, BlockReader reader) {
    if (node.value() instanceof Retraction given) {
      return workshop -> given;
    }
    String name = Scalars.text(node);
    Entry<Retraction> entry =
        catalog
            .find(Kind.RETRACTION, manifold, name)
            .orElseThrow(
                () -> node.origin().error(catalog.unknown(Kind.RETRACTION, manifold, name)));
    catalog.activate(entry);
    Block settings = reader.read(node, entry.provider().settings(), Set.of(), Map.of());
    return workshop -> entry.call(provider -> provider.create(workshop.context(settings)));
  }

  private Manifold create(Workshop workshop) {
    Manifold base = entry.call(provider -> provider.create(workshop.context(settings)));
    workshop.workOn(base); // For its retraction. The whole takes its place once that is made.
    return retraction
        .<Manifold>map(named -> new Retracted(base, named.apply(workshop)))
        .orElse(base);
  }

  /** Reads manifolds by name, in alphabetical order. */
  static Map<String, Object> readAll(Node node, Catalog catalog, BlockReader reader) {
    Map<String, Object> parts = new TreeMap<>();
    node.children().keySet().stream()
        .filter(name -> node.child(name).isGiven())
        .forEach(name -> parts.put(name, read(node.child(name), catalog, reader)));
    if (node.value() != null || parts.isEmpty()) {
      throw node.error(
          "must be a block of named manifolds, such as { a { type = sphere, size = 3 } }");
    }
    return parts;
  }

  /** Returns a setting's value with the manifolds in it created. */
  static Object create(Object value, Workshop workshop) {
    if (value instanceof Map<?, ?> parts) {
      Map<Object, Object> created = new LinkedHashMap<>();
      parts.forEach((name, part) -> created.put(name, create(part, workshop)));
      return Collections.unmodifiableMap(created);
    }
    return value instanceof Nested nested ? nested.create(workshop) : value;
  }

  static boolean isIn(Setting<?> setting) {
    return setting.type() == Setting.Type.MANIFOLD || setting.type() == Setting.Type.MANIFOLDS;
  }
}
