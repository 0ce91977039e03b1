package org.tangentia.internal.wiring;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.ejml.data.DMatrix;
import org.tangentia.internal.config.ConfigNode;
import org.tangentia.internal.config.EngineChoice;
import org.tangentia.internal.config.LazyData;
import org.tangentia.internal.config.NestedManifold;
import org.tangentia.internal.config.PluginChoice;
import org.tangentia.internal.config.SettingsBlock;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Shape;

/** A configuration as it runs, with what was implied and the defaults, as text by key. */
final class EffectiveConfiguration {
  private final Map<String, String> keys = new LinkedHashMap<>();

  Map<String, String> keys() {
    return Collections.unmodifiableMap(keys);
  }

  void add(PluginChoice<?> choice) {
    keys.put(
        choice.settings().node().key(), choice.entry() == null ? "a Java object" : choice.name());
    add(choice.settings());
  }

  void add(SettingsBlock block) {
    block.values().forEach((key, value) -> add(block.node().child(key), value));
  }

  void add(ConfigNode node, Object given) {
    Object value = LazyData.content(given);
    if (value instanceof NestedManifold nested) {
      add(nested.manifold());
      nested.retraction().ifPresent(this::add);
    } else if (value instanceof EngineChoice engine) {
      keys.put(node.key(), engine.name());
      add(engine.settings());
    } else if (value instanceof Map<?, ?> parts) {
      parts.forEach((name, part) -> add(node.child(name.toString()), part));
    } else if (value instanceof DMatrix matrix) {
      Object file = node.value() == null ? node.child("file").value() : node.value();
      keys.put(
          node.key(),
          (file instanceof String || file instanceof Path ? file + ", " : "")
              + (Shape.of(matrix).size() == 1
                  ? String.valueOf(matrix.get(0, 0))
                  : Shape.of(matrix).toString()));
    } else {
      keys.put(
          node.key(),
          value instanceof Manifold
              ? "a Java object"
              : value instanceof Duration time ? time.toMillis() / 1e3 + "s" : value.toString());
    }
  }
}
