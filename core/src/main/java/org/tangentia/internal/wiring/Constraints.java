package org.tangentia.internal.wiring;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tangentia.internal.config.Node;
import org.tangentia.spi.Constraint;

/** Reads the key {@code constraints}: a list, or a block of named ones. */
final class Constraints {
  private Constraints() {}

  static Map<String, Choice<Constraint>> read(Node node, Chooser chooser) {
    Map<String, Node> given = new LinkedHashMap<>();
    if (node.value() != null) {
      List<?> items = node.value() instanceof List<?> list ? list : List.of(node.value());
      for (Object item : items) {
        String name = Integer.toString(given.size() + 1);
        given.put(name, Node.of(node.child(name).key(), item, node.origin()));
      }
    }
    node.children().keySet().stream()
        .filter(name -> node.child(name).isGiven())
        .forEach(name -> given.put(name, node.child(name)));
    Map<String, Choice<Constraint>> choices = new LinkedHashMap<>();
    given.forEach((name, child) -> choices.put(name, chooser.constraint(child)));
    return choices;
  }
}
