package org.tangentia.formula.internal.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.tangentia.formula.internal.syntax.Lexer.Token;
import org.tangentia.formula.internal.syntax.Syntax.Kind;

/** Reads a formula into a syntax tree by recursive descent, with MATLAB's precedence. */
public final class Parser {
  /**
   * The parser recurses for each parenthesis, and this limit keeps it from overflowing the stack.
   */
  private static final int MAX_NESTING = 100;

  private final Lexer tokens;
  private int nesting;

  public Parser(Lexer tokens) {
    this.tokens = tokens;
  }

  /** Reads the definitions, and then one expression, or a relation between two. */
  public Formula formula(boolean isRelation) {
    List<Syntax> definitions = new ArrayList<>();
    while (atDefinition()) {
      definitions.add(definition());
    }
    Syntax start = node(Kind.GROUP, tokens.peek(0));
    Syntax result = isRelation ? relation() : range();
    boolean ended = tokens.skip(";", "\n");
    if (!tokens.at("")) {
      throw tokens.error(
          tokens.peek(0),
          ended
              ? "only the last statement may lack a name; to go on in a new line, end the line with its operator"
              : "expected an operator or the end, not " + tokens.peek(0).quoted());
    }
    return new Formula(definitions, result, start);
  }

  private static Syntax node(Kind kind, Token token, Syntax... children) {
    return node(kind, token, List.of(children));
  }

  private static Syntax node(Kind kind, Token token, List<Syntax> children) {
    return new Syntax(kind, token.text(), children, token.position());
  }

  private Syntax relation() {
    Syntax left = range();
    Token sign = tokens.peek(0);
    if (!tokens.skip("<=", ">=", "==")) {
      throw tokens.error(sign, "expected <=, >= or ==, not " + sign.quoted());
    }
    Syntax right = range();
    if (tokens.at("<=", ">=", "==")) {
      throw tokens.error(tokens.peek(0), "a constraint has one relation; write two constraints");
    }
    return node(Kind.RELATION, sign, left, right);
  }

  /** Whether the next tokens are {@code name =} or {@code name(a, b) =}. */
  private boolean atDefinition() {
    int ahead = 1;
    while (tokens.peek(ahead).text().equals(ahead == 1 ? "(" : ",")
        && tokens.peek(ahead + 1).isName()) {
      ahead += 2;
    }
    return tokens.peek(0).isName()
        && (ahead == 1 || tokens.peek(ahead++).text().equals(")"))
        && tokens.peek(ahead).text().equals("=");
  }

  private Syntax definition() {
    Token name = tokens.take();
    List<Syntax> children = new ArrayList<>();
    while (tokens.skip("(", ",")) {
      children.add(node(Kind.NAME, tokens.take()));
    }
    tokens.skip(")");
    tokens.take();
    children.add(range());
    if (!tokens.skip(";", "\n") || tokens.at("")) {
      throw tokens.error(
          tokens.peek(0),
          "expected ; or a new line after a definition, and then the formula itself");
    }
    return node(Kind.DEFINITION, name, children);
  }

  private Syntax range() {
    if (++nesting > MAX_NESTING) {
      throw tokens.error(tokens.peek(0), "parentheses nest more than " + MAX_NESTING + " deep");
    }
    List<Syntax> parts = new ArrayList<>(List.of(sum()));
    Token colon = tokens.peek(0);
    while (parts.size() < 3 && tokens.skip(":")) {
      parts.add(sum());
    }
    nesting--;
    return parts.size() == 1 ? parts.get(0) : node(Kind.RANGE, colon, parts);
  }

  private Syntax sum() {
    Syntax left = product();
    while (tokens.at("+", "-")) {
      left = node(Kind.OPERATOR, tokens.take(), left, product());
    }
    return left;
  }

  private Syntax product() {
    Syntax left = signed(this::power);
    while (tokens.at("*", "/", "\\", ".*", "./")) {
      left = node(Kind.OPERATOR, tokens.take(), left, signed(this::power));
    }
    return left;
  }

  private Syntax signed(Supplier<Syntax> operand) {
    Token first = tokens.peek(0);
    boolean isNegative = false;
    while (tokens.at("+", "-")) {
      isNegative ^= tokens.take().text().equals("-");
    }
    return isNegative ? node(Kind.NEGATION, first, operand.get()) : operand.get();
  }

  private Syntax power() {
    Syntax left = indexed();
    while (tokens.at("'", ".'", "^", ".^")) {
      Token operator = tokens.take();
      left =
          operator.text().endsWith("'")
              ? node(Kind.OPERATOR, operator, left)
              : node(Kind.OPERATOR, operator, left, signed(this::indexed));
    }
    return left;
  }

  /**
   * Subscripts may follow a name, a call or other subscripts. After anything else, a parenthesis is
   * most often a forgotten *.
   */
  private Syntax indexed() {
    Token token = tokens.peek(0);
    if (!token.isName()) {
      return atom();
    }
    tokens.take();
    Syntax target = tokens.at("(") ? call(token) : node(Kind.NAME, token);
    while (tokens.at("(", "{")) {
      Token opening = tokens.take();
      List<Syntax> children = new ArrayList<>(List.of(target));
      children.addAll(opening.text().equals("(") ? arguments() : List.of(range()));
      close(opening);
      target = node(opening.text().equals("(") ? Kind.INDEX : Kind.MEMBER, opening, children);
    }
    return target;
  }

  private Syntax atom() {
    Token token = tokens.take();
    if (token.isNumber()) {
      return node(Kind.NUMBER, token);
    }
    if (!token.isOneOf("([")) {
      throw tokens.error(token, "expected a name, a number, ( or [, not " + token.quoted());
    }
    Syntax inner = token.text().equals("(") ? node(Kind.GROUP, token, range()) : matrix(token);
    close(token);
    return inner;
  }

  private Syntax matrix(Token opening) {
    if (tokens.at("]")) {
      return node(Kind.EMPTY, opening);
    }
    List<Syntax> rows = new ArrayList<>();
    do {
      Token first = tokens.peek(0);
      List<Syntax> entries = new ArrayList<>();
      do {
        entries.add(range());
      } while (tokens.skip(","));
      rows.add(node(Kind.ROW, first, entries));
    } while (tokens.skip(";", "\n") && !tokens.at("]"));
    return node(Kind.COLUMN, opening, rows);
  }

  private Syntax call(Token name) {
    Token opening = tokens.take();
    List<Syntax> arguments = arguments();
    if (tokens.at("for") && !(name.text().equals("sum") && arguments.size() == 1)) {
      throw tokens.error(tokens.peek(0), "'for' belongs in a sum, as in sum(x(k)^2 for k = 1:n)");
    }
    Syntax result = tokens.at("for") ? loops(arguments.get(0)) : node(Kind.CALL, name, arguments);
    close(opening);
    return result;
  }

  private List<Syntax> arguments() {
    List<Syntax> arguments = new ArrayList<>();
    do {
      arguments.add(tokens.at(":") ? node(Kind.COLON, tokens.take()) : range());
    } while (tokens.skip(","));
    return arguments;
  }

  /**
   * Reads {@code for i = RANGE, j = RANGE}. The first index is the outermost, so later ranges may
   * use it.
   */
  private Syntax loops(Syntax term) {
    Deque<Token> indices = new ArrayDeque<>();
    Deque<Syntax> ranges = new ArrayDeque<>();
    while (tokens.skip("for", ",")) {
      indices.push(tokens.take());
      if (!indices.element().isName() || !tokens.skip("=")) {
        throw tokens.error(indices.element(), "expected an index and its range, as in for k = 1:n");
      }
      ranges.push(range());
    }
    Syntax sum = term;
    while (!indices.isEmpty()) {
      Token index = indices.pop();
      sum = node(Kind.FOR, index, sum, node(Kind.NAME, index), ranges.pop());
    }
    return sum;
  }

  private void close(Token opening) {
    String closing = String.valueOf(")]}".charAt("([{".indexOf(opening.text())));
    if (!tokens.skip(closing)) {
      throw tokens.at("")
          ? tokens.error(opening, "this " + opening.text() + " is never closed")
          : tokens.error(
              tokens.peek(0),
              "expected an operator or "
                  + closing
                  + ", not "
                  + tokens.peek(0).quoted()
                  + (tokens.at("=") ? "; arguments have no names, as in sum(A, 2)" : ""));
    }
  }
}
