package org.tangentia.formula.internal.syntax;

import java.util.List;

/**
 * A node of a formula's syntax tree. The parser and {@code Expression} both make these. They are
 * immutable and compared by identity, so a tree may share its parts.
 */
public final class Syntax {
  /** The position of a node that was not read from a text. */
  public static final int NO_POSITION = -1;

  public enum Kind {
    NUMBER,
    NAME,
    /** Its one child, in parentheses. */
    GROUP,
    NEGATION,
    /** An operator between its two children, or a transpose after its one. */
    OPERATOR,
    /** A name with arguments: a call, or an index into the matrix of that name. */
    CALL,
    /** A call of a built-in function, whatever else has its name. */
    BUILT_IN,
    /** The entries of the first child at the subscripts that follow. */
    INDEX,
    /** The matrix of the first child, a stack, whose number is the second. */
    MEMBER,
    /** A subscript for all rows or columns. */
    COLON,
    /** The [] for an argument that is left out. */
    EMPTY,
    /** First, last; or first, step, last. */
    RANGE,
    /** Its children side by side. */
    ROW,
    /** Its children one below the other. */
    COLUMN,
    /** The index of a sum that was built in Java. It has no name, and is known by its identity. */
    ANONYMOUS_INDEX,
    /** The sum of the first child, where the second is an index that runs through the third. */
    FOR,
    /**
     * Gives the last child a name. The children before it are the names of a function's parameters.
     */
    DEFINITION,
    /** Two sides with {@code <=}, {@code >=} or {@code ==}. */
    RELATION
  }

  public final Kind kind;

  /** The number, name or operator, or else "". */
  public final String text;

  public final List<Syntax> children;

  /** The index of the character at which an error in this node points. */
  public final int position;

  public Syntax(Kind kind, String text, List<Syntax> children, int position) {
    this.kind = kind;
    this.text = text;
    this.children = List.copyOf(children);
    this.position = position;
  }

  public static Syntax of(Kind kind, String text, Syntax... children) {
    return new Syntax(kind, text, List.of(children), NO_POSITION);
  }

  public Syntax first() {
    return children.get(0);
  }

  public Syntax last() {
    return children.get(children.size() - 1);
  }

  public boolean isAddition() {
    return kind == Kind.OPERATOR && (text.equals("+") || text.equals("-"));
  }
}
