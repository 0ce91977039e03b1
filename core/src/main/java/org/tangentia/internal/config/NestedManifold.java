package org.tangentia.internal.config;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.tangentia.internal.catalog.Catalog;
import org.tangentia.internal.catalog.PluginEntry;
import org.tangentia.internal.catalog.PluginKind;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Setting;

/** A manifold within another one's settings. Each solve creates its own. */
public record NestedManifold(
    PluginChoice<Manifold> manifold, Optional<PluginChoice<Retraction>> retraction) {
  /** Returns a {@link NestedManifold}, or the manifold that Java code gave. */
  static Object read(ConfigNode node, Catalog catalog, SettingsReader reader) {
    if (node.value() instanceof Manifold given) {
      return given;
    }
    if (node.value() == null) {
      throw node.error("needs a type: the name of a manifold");
    }
    PluginEntry<Manifold> entry = PluginNames.find(PluginKind.MANIFOLD, "", node, catalog);
    catalog.activate(entry);
    SettingsBlock settings =
        reader.read(node, entry.provider().settings(), Set.of("retraction"), Map.of());
    return new NestedManifold(
        new PluginChoice<>(entry, null, settings),
        Optional.of(node.child("retraction"))
            .filter(ConfigNode::isGiven)
            .map(given -> retraction(given, entry.name(), catalog, reader)));
  }

  private static PluginChoice<Retraction> retraction(
      ConfigNode node, String manifold, Catalog catalog, SettingsReader reader) {
    if (node.value() instanceof Retraction given) {
      return new PluginChoice<>(null, given, reader.read(node, List.of(), Set.of(), Map.of()));
    }
    PluginEntry<Retraction> entry =
        PluginNames.find(PluginKind.RETRACTION, manifold, node, catalog);
    catalog.activate(entry);
    return new PluginChoice<>(
        entry, null, reader.read(node, entry.provider().settings(), Set.of(), Map.of()));
  }

  private Manifold create(SolveResources resources) {
    Manifold base = manifold.create(resources);
    // The retraction's context must show this part. The caller sets the whole manifold afterwards.
    resources.setManifold(base);
    return retraction
        .<Manifold>map(named -> new ManifoldWithRetraction(base, named.create(resources)))
        .orElse(base);
  }

  /** Reads manifolds by name, in alphabetical order. */
  static Map<String, Object> readAll(ConfigNode node, Catalog catalog, SettingsReader reader) {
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
  static Object create(Object value, SolveResources resources) {
    if (value instanceof Map<?, ?> parts) {
      Map<Object, Object> created = new LinkedHashMap<>();
      parts.forEach((name, part) -> created.put(name, create(part, resources)));
      return Collections.unmodifiableMap(created);
    }
    return value instanceof NestedManifold nested ? nested.create(resources) : value;
  }

  static boolean isIn(Setting<?> setting) {
    return setting.type() == Setting.Type.MANIFOLD || setting.type() == Setting.Type.MANIFOLDS;
  }
}
