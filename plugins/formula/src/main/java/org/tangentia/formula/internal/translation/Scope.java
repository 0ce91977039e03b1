package org.tangentia.formula.internal.translation;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tangentia.formula.internal.syntax.Syntax;

/** The names that one place of a formula can use: its own, and those of the places around it. */
final class Scope {

  /** The values of the nodes that were translated here, since a tree may share them. */
  final Map<Syntax, Value> translated = new HashMap<>();

  final Loop loop;

  /** The number of the definition to which this place belongs. Only earlier ones are visible. */
  final int definition;

  private final @Nullable Scope outer;

  /** The indices and parameters, by their names. An index that has none is there under its node. */
  private final Map<?, Value> own;

  Scope(@Nullable Scope outer, Map<?, Value> own, Loop loop, int definition) {
    this.outer = outer;
    this.own = own;
    this.loop = loop;
    this.definition = definition;
  }

  /** Returns the value of an index or a parameter. */
  Optional<Value> find(Object name) {
    Value value = own.get(name);
    return value != null || outer == null ? Optional.ofNullable(value) : outer.find(name);
  }
}
