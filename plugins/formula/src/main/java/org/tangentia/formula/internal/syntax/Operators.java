package org.tangentia.formula.internal.syntax;

import org.tangentia.formula.internal.graph.Graph;
import org.tangentia.formula.internal.graph.Node;
import org.tangentia.formula.internal.graph.Op;
import org.tangentia.formula.internal.graph.ScalarFunction;
import org.tangentia.spi.Shape;

/** MATLAB's operators, with their rules for shapes. */
record Operators(Graph graph) {
  /** A matrix power becomes a chain of products, and this limit keeps its graph small. */
  private static final int MAX_MATRIX_POWER = 64;

  Node apply(String operator, Node a, Node b) {
    return switch (operator) {
      case "*" -> product(a, b);
      case "/" -> product(a, graph.inverse(requireSquare("the divisor of /", b)));
      case ".*" -> entrywise(a, b);
      case "./" -> entrywise(a, graph.map(ScalarFunction.power(-1), b));
      case ".^" -> entrywisePower(a, b);
      default -> a.isScalar() && b.isScalar() ? entrywisePower(a, b) : power(a, b);
    };
  }

  /**
   * Returns the shape of an entrywise result. A number, a row or a column is repeated to fit a
   * matrix. Unlike in MATLAB, a row with a column is refused, since that is most often a forgotten
   * transpose.
   */
  static Shape broadcastShape(Shape a, Shape b) {
    Shape both = new Shape(Math.max(a.rows(), b.rows()), Math.max(a.columns(), b.columns()));
    Shape smaller = a.equals(both) ? b : a;
    OperandException.require(
        (a.equals(both) || b.equals(both))
            && (smaller.rows() == 1 || smaller.rows() == both.rows())
            && (smaller.columns() == 1 || smaller.columns() == both.columns()),
        "the shapes "
            + a
            + " and "
            + b
            + " do not match"
            + (a.rows() == b.columns() && a.columns() == b.rows() ? "; transpose one with '" : ""));
    return both;
  }

  static Node requireSquare(String what, Node a) {
    OperandException.require(
        a.shape.rows() == a.shape.columns(), what + " must be square, not " + a.shape);
    return a;
  }

  private Node product(Node a, Node b) {
    if (a.isScalar() || b.isScalar()) {
      return a.isScalar() ? graph.times(a, b) : graph.times(b, a);
    }
    OperandException.require(
        a.shape.columns() == b.shape.rows(),
        "cannot multiply "
            + a.shape
            + " by "
            + b.shape
            + (a.shape.equals(b.shape) ? "; for entries, write .*" : ""));
    return graph.product(a, b);
  }

  private Node entrywise(Node a, Node b) {
    Shape shape = broadcastShape(a.shape, b.shape);
    return graph.hadamard(graph.expand(a, shape), graph.expand(b, shape));
  }

  private Node entrywisePower(Node a, Node b) {
    ScalarFunction.Kind log = a.varies() ? ScalarFunction.Kind.LOG : ScalarFunction.Kind.FINITE_LOG;
    return b.op == Op.NUMBER
        ? graph.map(ScalarFunction.power(b.number()), a)
        : graph.map(ScalarFunction.Kind.EXP, entrywise(b, graph.map(log, a)));
  }

  /** Forms a whole power of a matrix by repeated squaring. */
  private Node power(Node a, Node b) {
    OperandException.require(
        a.shape.rows() == a.shape.columns()
            && b.op == Op.NUMBER
            && b.number() == Math.rint(b.number())
            && Math.abs(b.number()) <= MAX_MATRIX_POWER,
        "^ takes a square matrix to a whole power up to "
            + MAX_MATRIX_POWER
            + "; for entries, write .^");
    Node result = graph.eye(a.shape.rows());
    Node square = b.number() < 0 ? graph.inverse(a) : a;
    for (int rest = (int) Math.abs(b.number()); rest > 0; rest /= 2) {
      result = rest % 2 == 1 ? graph.product(result, square) : result;
      square = graph.product(square, square);
    }
    return result;
  }
}
