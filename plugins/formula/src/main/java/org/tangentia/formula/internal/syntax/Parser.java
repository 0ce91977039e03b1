package org.tangentia.formula.internal.syntax;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.tangentia.formula.internal.graph.Graph;
import org.tangentia.formula.internal.graph.Node;
import org.tangentia.formula.internal.graph.Op;
import org.tangentia.formula.internal.syntax.Lexer.Token;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Shape;

/** Reads a formula by recursive descent, with MATLAB's precedence, and checks its shapes. */
public final class Parser {
  /**
   * The parser recurses for each parenthesis, and this limit keeps it from overflowing the stack.
   */
  private static final int MAX_NESTING = 100;

  /** The limit on the depth of the graph, through which differentiation and evaluation recurse. */
  private static final int MAX_DEPTH = 200;

  /** The arguments that must be symmetric, each with the error to throw if it is not. */
  public final Map<Node, Supplier<InputException>> symmetricArguments = new LinkedHashMap<>();

  /** The names that have been read. */
  public final Set<String> usedNames = new HashSet<>();

  private final Graph graph;
  private final Lexer tokens;
  private final Map<String, Node> names;
  private final Operators operators;
  private final Functions functions;
  private int nesting;

  public Parser(Graph graph, Lexer tokens, Map<String, Node> names) {
    this.graph = graph;
    this.tokens = tokens;
    this.names = new TreeMap<>(names);
    this.operators = new Operators(graph);
    this.functions = new Functions(graph);
  }

  /** A constraint: the difference of its sides is 0, or at most 0. */
  public record Relation(Node difference, boolean isEquality) {}

  public Node cost() {
    definitions();
    Token first = tokens.peek(0);
    Node cost = sum();
    end();
    if (!cost.isScalar()) {
      throw tokens.error(
          first, "a cost is one number, and this is " + cost.shape + "; use sum, trace or norm");
    }
    return cost;
  }

  public Relation relation() {
    definitions();
    Node left = sum();
    Token sign = tokens.peek(0);
    if (!tokens.skip("<=", ">=", "==")) {
      throw tokens.error(sign, "expected <=, >= or ==, not " + sign.quoted());
    }
    Node right = sum();
    if (tokens.at("<=", ">=", "==")) {
      throw tokens.error(tokens.peek(0), "a constraint has one relation; write two constraints");
    }
    end();
    Node difference = checkedAt(sign, () -> broadcastSum(List.of(left, graph.scale(-1, right))));
    return new Relation(
        graph.scale(sign.text().equals(">=") ? -1 : 1, difference), sign.text().equals("=="));
  }

  /** Parses the leading statements of the form name = expression. */
  private void definitions() {
    while (tokens.peek(0).isName() && tokens.peek(1).text().equals("=")) {
      Token name = tokens.take();
      tokens.take();
      if (names.containsKey(name.text())) {
        throw tokens.error(
            name, name.quoted() + " already has a meaning; an equation is written with ==");
      }
      names.put(name.text(), sum());
      if (!tokens.skip(";", "\n") || tokens.at("")) {
        throw tokens.error(
            tokens.peek(0),
            "expected ; or a new line after a definition, and then the formula itself");
      }
    }
  }

  private void end() {
    boolean ended = tokens.skip(";", "\n");
    if (!tokens.at("")) {
      throw tokens.error(
          tokens.peek(0),
          ended
              ? "only the last statement may lack a name; to go on in a new line, end the line with its operator"
              : "expected an operator or the end, not " + tokens.peek(0).quoted());
    }
  }

  /** Builds a node and checks its depth and finiteness. Any error points at the token. */
  private Node checkedAt(Token token, Supplier<Node> operation) {
    try {
      Node node = operation.get();
      OperandException.require(
          node.depth <= MAX_DEPTH, "more than " + MAX_DEPTH + " operations build on one another");
      OperandException.require(
          (node.op != Op.NUMBER && node.op != Op.SCALE) || Double.isFinite(node.number()),
          "this is not a finite number");
      return node;
    } catch (OperandException e) {
      throw tokens.error(token, String.valueOf(e.getMessage()));
    }
  }

  private Node sum() {
    Token first = tokens.peek(0);
    if (++nesting > MAX_NESTING) {
      throw tokens.error(first, "parentheses nest more than " + MAX_NESTING + " deep");
    }
    List<Node> terms = new ArrayList<>(List.of(product()));
    Node widest = terms.get(0);
    while (tokens.at("+", "-")) {
      Token sign = tokens.take();
      Node term = graph.scale(sign.text().equals("+") ? 1 : -1, product());
      Node before = widest;
      widest =
          checkedAt(
              sign,
              () ->
                  Operators.broadcastShape(before.shape, term.shape).equals(before.shape)
                      ? before
                      : term);
      terms.add(term);
    }
    nesting--;
    return checkedAt(first, () -> broadcastSum(terms));
  }

  private Node broadcastSum(List<Node> terms) {
    Shape shape =
        terms.stream().map(term -> term.shape).reduce(Operators::broadcastShape).orElseThrow();
    return graph.sum(terms.stream().map(term -> graph.expand(term, shape)).toList());
  }

  private Node product() {
    Node node = signed(this::power);
    while (tokens.at("*", "/", ".*", "./")) {
      node = infix(node, tokens.take(), () -> signed(this::power));
    }
    return node;
  }

  private Node infix(Node left, Token operator, Supplier<Node> operand) {
    Node right = operand.get();
    return checkedAt(operator, () -> operators.apply(operator.text(), left, right));
  }

  private Node signed(Supplier<Node> operand) {
    double sign = 1;
    while (tokens.at("+", "-")) {
      sign *= tokens.take().text().equals("-") ? -1 : 1;
    }
    return graph.scale(sign, operand.get());
  }

  private Node power() {
    Node node = atom();
    while (tokens.at("'", ".'", "^", ".^")) {
      node =
          tokens.skip("'", ".'")
              ? graph.transpose(node)
              : infix(node, tokens.take(), () -> signed(this::atom));
    }
    return node;
  }

  private Node atom() {
    Token token = tokens.take();
    if (token.isNumber()) {
      return checkedAt(token, () -> graph.number(Double.parseDouble(token.text())));
    }
    if (token.text().equals("(")) {
      Node inner = sum();
      close(token);
      return inner;
    }
    if (!token.isName()) {
      throw tokens.error(token, "expected a name, a number or (, not " + token.quoted());
    }
    if (tokens.at("(")) {
      return call(token);
    }
    Node node = names.get(token.text());
    usedNames.add(token.text());
    if (node == null) {
      throw tokens.error(
          token,
          token.quoted()
              + " is unknown. The names are "
              + names.keySet().stream().limit(30).collect(Collectors.joining(", "))
              + "; others go in data { }");
    }
    return node;
  }

  private Node call(Token name) {
    if (!functions.has(name.text())) {
      throw tokens.error(
          name,
          name.quoted()
              + " is no function, and entries cannot be indexed. The functions are "
              + functions.names());
    }
    Token opening = tokens.take();
    List<Node> arguments = new ArrayList<>();
    do {
      arguments.add(sum());
    } while (tokens.skip(","));
    close(opening);
    Node result = checkedAt(name, () -> functions.call(name.text(), arguments));
    if (Functions.needsSymmetry(name.text())) {
      symmetricArguments.put(
          arguments.get(0),
          () ->
              tokens.error(
                  name,
                  "the argument of "
                      + name.text()
                      + " is not symmetric; if its symmetric part is meant, write sym(...)"));
    }
    return result;
  }

  private void close(Token opening) {
    if (!tokens.skip(")")) {
      throw tokens.at("")
          ? tokens.error(opening, "this ( is never closed")
          : tokens.error(
              tokens.peek(0), "expected an operator or ), not " + tokens.peek(0).quoted());
    }
  }
}
