package org.tangentia.internal.wiring;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tangentia.internal.config.ConfigNode;
import org.tangentia.internal.config.PluginChoice;
import org.tangentia.spi.Constraint;

/** Reads the key {@code constraints}: a list, or a block of named ones. */
final class ConstraintReader {
  private ConstraintReader() {}

  static Map<String, PluginChoice<Constraint>> read(ConfigNode node, PluginResolver resolver) {
    Map<String, ConfigNode> given = new LinkedHashMap<>();
    if (node.value() != null) {
      List<?> items = node.value() instanceof List<?> list ? list : List.of(node.value());
      for (Object item : items) {
        String name = Integer.toString(given.size() + 1);
        given.put(name, ConfigNode.of(node.child(name).key(), item, node.origin()));
      }
    }
    node.children().keySet().stream()
        .filter(name -> node.child(name).isGiven())
        .forEach(name -> given.put(name, node.child(name)));
    Map<String, PluginChoice<Constraint>> choices = new LinkedHashMap<>();
    given.forEach((name, child) -> choices.put(name, resolver.constraint(child)));
    return choices;
  }
}
