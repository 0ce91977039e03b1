package org.tangentia.formula;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import org.ejml.data.DMatrix;
import org.tangentia.formula.internal.syntax.Printer;
import org.tangentia.formula.internal.syntax.Syntax;

/**
 * The data and the named parts that an {@link Expression} uses, each in the order of its first use.
 */
record Bindings(Map<String, DMatrix> data, Map<String, Syntax> definitions) {
  static final Bindings NONE = new Bindings(Map.of(), Map.of());

  Bindings merge(Bindings other) {
    return new Bindings(
        merge(data, other.data, Object::equals),
        merge(definitions, other.definitions, Bindings::haveOneText));
  }

  private static boolean haveOneText(Syntax a, Syntax b) {
    return a.equals(b)
        || Printer.print(List.of(a), Printer.LONGEST_TEXT)
            .equals(Printer.print(List.of(b), Printer.LONGEST_TEXT));
  }

  private static <T> Map<String, T> merge(
      Map<String, T> first, Map<String, T> second, BiPredicate<T, T> areSame) {
    if (first.isEmpty() || second.isEmpty()) {
      return first.isEmpty() ? second : first;
    }
    Map<String, T> both = new LinkedHashMap<>(first);
    second.forEach(
        (name, value) -> {
          T earlier = both.putIfAbsent(name, value);
          if (earlier != null && !areSame.test(earlier, value)) {
            throw new IllegalArgumentException("two different things are named " + name);
          }
        });
    return both;
  }
}
