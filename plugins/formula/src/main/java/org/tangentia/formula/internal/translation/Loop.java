package org.tangentia.formula.internal.translation;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tangentia.formula.internal.graph.Indices;

/**
 * The terms of a sum over an index. Those of an inner sum are listed for each term of the outer
 * one.
 */
final class Loop {
  /** Stands for the place outside all sums, which has one term. */
  static final Loop NONE = new Loop(null, Indices.of(1, term -> 0));

  private final @Nullable Loop outer;

  /** The term of the outer sum to which each term belongs. */
  private final Indices owners;

  private final int depth;

  Loop(@Nullable Loop outer, Indices owners) {
    this.outer = outer;
    this.owners = owners;
    this.depth = outer == null ? 0 : outer.depth + 1;
  }

  int count() {
    return owners.size();
  }

  boolean isNone() {
    return outer == null;
  }

  Loop outer() {
    return Objects.requireNonNull(outer);
  }

  /** Returns the inner one of two loops, of which one encloses the other. */
  Loop inner(Loop other) {
    return depth >= other.depth ? this : other;
  }

  /** Returns the term of an enclosing loop to which one of these terms belongs. */
  int owner(int term, Loop enclosing) {
    return depth == enclosing.depth ? term : outer().owner(owners.get(term), enclosing);
  }
}
