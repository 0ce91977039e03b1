package org.tangentia.formula.internal.syntax;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tangentia.formula.internal.graph.Graph;
import org.tangentia.formula.internal.graph.Node;
import org.tangentia.formula.internal.graph.Op;
import org.tangentia.formula.internal.graph.ScalarFunction;
import org.tangentia.spi.Shape;

/** The functions that a formula can call. */
final class Functions {
  /** The limit on a size in eye and ones. One vector of this length already takes 800 MB. */
  private static final int MAX_SIZE = 100_000_000;

  private final Graph graph;
  private final Map<String, UnaryOperator<Node>> unary = new TreeMap<>();
  private final Map<String, BinaryOperator<Node>> binary = new TreeMap<>();

  Functions(Graph graph) {
    this.graph = graph;
    for (ScalarFunction.Kind kind :
        List.of(
            ScalarFunction.Kind.EXP,
            ScalarFunction.Kind.LOG,
            ScalarFunction.Kind.ABS,
            ScalarFunction.Kind.SIN,
            ScalarFunction.Kind.COS,
            ScalarFunction.Kind.TANH,
            ScalarFunction.Kind.SOFTPLUS)) {
      unary.put(kind.name().toLowerCase(Locale.ROOT), a -> graph.map(kind, a));
    }
    unary.put("sqrt", a -> graph.map(ScalarFunction.power(0.5), a));
    unary.put("sum", a -> graph.reduce(a, Graph.SCALAR));
    unary.put("norm", graph::norm);
    unary.put("logsumexp", a -> graph.make(Op.LOG_SUM_EXP, Graph.SCALAR, a));
    unary.put("eye", n -> graph.eye(size(n)));
    unary.put("diag", this::diag);
    defineForSquare("trace", a -> a.isScalar() ? a : graph.dot(graph.eye(a.shape.rows()), a));
    defineForSquare("det", a -> a.isScalar() ? a : graph.make(Op.DETERMINANT, Graph.SCALAR, a));
    defineForSquare("logdet", a -> graph.make(Op.LOG_DETERMINANT, Graph.SCALAR, a));
    defineForSquare("inv", graph::inverse);
    defineForSquare("sym", graph::sym);
    defineSpectral("expm", ScalarFunction.of(ScalarFunction.Kind.EXP));
    defineSpectral("logm", ScalarFunction.of(ScalarFunction.Kind.LOG));
    defineSpectral("sqrtm", ScalarFunction.power(0.5));
    binary.put("ones", (m, n) -> graph.expand(graph.number(1), new Shape(size(m), size(n))));
    binary.put("dot", this::dot);
    binary.put("size", this::sizeAlong);
  }

  private void defineForSquare(String name, UnaryOperator<Node> function) {
    unary.put(name, a -> function.apply(Operators.requireSquare("the argument of " + name, a)));
  }

  private void defineSpectral(String name, ScalarFunction f) {
    defineForSquare(
        name, a -> graph.make(Op.SPECTRAL, a.shape, f, graph.sym(a), graph.eigen(graph.sym(a))));
  }

  static boolean needsSymmetry(String name) {
    return Set.of("expm", "logm", "sqrtm").contains(name);
  }

  private static int size(Node n) {
    OperandException.require(
        n.op == Op.NUMBER
            && n.number() == Math.rint(n.number())
            && n.number() >= 1
            && n.number() <= MAX_SIZE,
        "a size must be a whole number from 1 to " + MAX_SIZE);
    return (int) n.number();
  }

  private Node sizeAlong(Node a, Node axis) {
    OperandException.require(
        axis.op == Op.NUMBER && (axis.number() == 1 || axis.number() == 2),
        "size(A, 1) is the number of rows, and size(A, 2) of columns");
    return graph.number(axis.number() == 1 ? a.shape.rows() : a.shape.columns());
  }

  private static boolean isVector(Node a) {
    return a.shape.rows() == 1 || a.shape.columns() == 1;
  }

  private Node dot(Node a, Node b) {
    Node other = isVector(a) && !a.shape.equals(b.shape) ? graph.transpose(b) : b;
    OperandException.require(
        a.shape.equals(other.shape), "dot needs one shape, not " + a.shape + " and " + b.shape);
    return graph.dot(a, other);
  }

  /**
   * Makes a diagonal matrix of a vector, or a column of a diagonal. Both are entrywise products
   * with the sparse identity, so only the diagonal is ever computed.
   */
  private Node diag(Node a) {
    int n = Math.max(a.shape.rows(), a.shape.columns());
    return isVector(a)
        ? graph.hadamard(graph.eye(n), graph.expand(a, new Shape(n, n)))
        : graph.reduce(
            graph.hadamard(graph.eye(n), Operators.requireSquare("a matrix in diag", a)),
            new Shape(n, 1));
  }

  boolean has(String name) {
    return unary.containsKey(name) || binary.containsKey(name);
  }

  String names() {
    return Stream.concat(unary.keySet().stream(), binary.keySet().stream())
        .sorted()
        .collect(Collectors.joining(", "));
  }

  Node call(String name, List<Node> arguments) {
    UnaryOperator<Node> one = unary.get(name);
    OperandException.require(
        arguments.size() == (one != null ? 1 : 2),
        name
            + " takes "
            + (one != null ? "one argument" : "two arguments")
            + ", not "
            + arguments.size());
    return one != null
        ? one.apply(arguments.get(0))
        : Objects.requireNonNull(binary.get(name)).apply(arguments.get(0), arguments.get(1));
  }
}
