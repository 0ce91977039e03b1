package org.tangentia.formula.internal.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Writes syntax trees as text that the parser reads back. A tree must have its parentheses as
 * groups.
 */
public final class Printer {
  /** The limit for a whole formula, which is ten times what the parser reads. */
  public static final int LONGEST_TEXT = 10 * Lexer.MAX_LENGTH;

  private Printer() {}

  /**
   * Returns the text of a formula. One that shares many parts can be exponentially long, so a text
   * beyond the limit is cut, and ends with a checksum of the whole.
   */
  public static String print(List<Syntax> statements, int limit) {
    StringBuilder text = new StringBuilder();
    Map<Syntax, Integer> indices = new HashMap<>();
    Deque<Object> open = new ArrayDeque<>(joined("", statements, "; ", ""));
    while (!open.isEmpty() && text.length() <= limit) {
      Object next = open.pop();
      if (next instanceof Syntax index && index.kind == Syntax.Kind.ANONYMOUS_INDEX) {
        text.append("index_").append(indices.computeIfAbsent(index, first -> indices.size() + 1));
      } else if (next instanceof Syntax node) {
        List<Object> pieces = pieces(node);
        for (int k = pieces.size() - 1; k >= 0; k--) {
          open.push(pieces.get(k));
        }
      } else {
        text.append(next);
      }
    }
    return text.length() <= limit
        ? text.toString()
        : text.substring(0, limit) + " ... (" + Long.toHexString(checksum(statements)) + ")";
  }

  /** Returns the strings and nodes of which a node's text consists. */
  private static List<Object> pieces(Syntax node) {
    List<Syntax> all = node.children;
    return switch (node.kind) {
      case NUMBER, NAME, ANONYMOUS_INDEX -> List.of(node.text);
      case COLON -> List.of(":");
      case EMPTY -> List.of("[]");
      case GROUP -> joined("(", all, "", ")");
      case NEGATION -> joined("-", all, "", "");
      case OPERATOR, RELATION ->
          all.size() == 1
              ? joined("", all, "", node.text)
              : joined(
                  "",
                  all,
                  node.text.equals("^")
                      ? "^"
                      : node.text.equals(".^") ? " .^" : " " + node.text + " ",
                  "");
      case CALL, BUILT_IN -> joined(node.text + "(", all, ", ", ")");
      case INDEX -> joined(node.first(), "(", all.subList(1, all.size()), ")");
      case MEMBER -> List.of(node.first(), "{", node.last(), "}");
      case RANGE -> joined("", all, ":", "");
      case ROW -> joined("[", all, ", ", "]");
      case COLUMN -> joined("[", all, "; ", "]");
      case FOR -> List.of("sum(", node.first(), " for ", all.get(1), " = ", node.last(), ")");
      case DEFINITION -> List.of(node.text + " = ", node.last());
    };
  }

  private static List<Object> joined(Syntax head, String before, List<Syntax> items, String after) {
    List<Object> pieces = joined(before, items, ", ", after);
    pieces.add(0, head);
    return pieces;
  }

  private static List<Object> joined(
      String before, List<Syntax> items, String between, String after) {
    List<Object> pieces = new ArrayList<>();
    for (Syntax item : items) {
      pieces.add(pieces.isEmpty() ? before : between);
      pieces.add(item);
    }
    pieces.add(after);
    return pieces;
  }

  /** Visits each shared part once, and does not recurse. */
  private static long checksum(List<Syntax> statements) {
    Map<Syntax, Integer> numbers = new HashMap<>();
    Deque<Syntax> open = new ArrayDeque<>(statements);
    long sum = 0;
    while (!open.isEmpty()) {
      Syntax node = open.pop();
      Integer seen = numbers.putIfAbsent(node, numbers.size());
      sum =
          1_000_003 * sum
              + (seen != null
                  ? seen
                  : Objects.hash(node.kind.name(), node.text, node.children.size()));
      if (seen == null) {
        node.children.forEach(open::push);
      }
    }
    return sum;
  }
}
