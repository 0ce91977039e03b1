package org.tangentia.formula.internal.translation;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.tangentia.formula.internal.syntax.Syntax;
import org.tangentia.spi.InputException;

/** Checks the definition of a user's function, whether it is called or not. */
final class UserFunctions {
  private UserFunctions() {}

  static void check(Syntax definition, BiFunction<Syntax, String, InputException> errors) {
    Set<String> parameters = new HashSet<>();
    for (Syntax parameter : definition.children.subList(0, definition.children.size() - 1)) {
      if (!parameters.add(parameter.text)) {
        throw errors.apply(parameter, "two parameters are named '" + parameter.text + "'");
      }
    }
    for (Deque<Syntax> open = new ArrayDeque<>(List.of(definition.last())); !open.isEmpty(); ) {
      Syntax node = open.pop();
      if (node.kind == Syntax.Kind.CALL
          && node.text.equals(definition.text)
          && !parameters.contains(node.text)) {
        throw errors.apply(node, "a function cannot call itself");
      }
      open.addAll(node.children);
    }
  }
}
