package org.tangentia.formula.internal.autodiff;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tangentia.formula.internal.graph.Graph;
import org.tangentia.formula.internal.graph.Node;
import org.tangentia.formula.internal.graph.Op;
import org.tangentia.formula.internal.graph.ScalarFunction;

/**
 * Builds the line model: the increment g(X + αP) − g(X) of a node g, as another node. Subtracting
 * the two values would cancel as α → 0, so each operation has a rule of its own. A polynomial
 * becomes its Taylor expansion in α, whose coefficients are computed once for each line search.
 */
public final class Increments {
  private final Graph graph;
  private final ForwardMode forwardMode;
  private final Map<Node, Node> increments = new HashMap<>();

  public Increments(Graph graph, ForwardMode forwardMode) {
    this.graph = graph;
    this.forwardMode = forwardMode;
  }

  /**
   * Returns whether a line model makes trial steps cheaper. It does if the cost is a polynomial or
   * contains a polynomial matrix product, unless it would make a sparse matrix dense.
   */
  public static boolean isWorthwhile(Node root) {
    List<Node> nodes = Node.topologicalOrder(List.of(root));
    return root.varies()
        && (root.degree < Node.NOT_POLYNOMIAL
            || (nodes.stream()
                    .anyMatch(
                        node ->
                            node.op == Op.PRODUCT
                                && node.varies()
                                && node.degree < Node.NOT_POLYNOMIAL)
                && nodes.stream()
                    .noneMatch(
                        node ->
                            node.op == Op.MAP
                                && node.isSparse()
                                && node.degree == Node.NOT_POLYNOMIAL)));
  }

  public Node of(Node node) {
    Node change = increments.get(node);
    if (change == null) {
      change =
          node.degree < Node.NOT_POLYNOMIAL
              ? taylor(forwardMode.of(node), 1, node.degree)
              : derive(node);
      increments.put(node, change);
    }
    return change;
  }

  /** Returns the terms of the Taylor expansion from the given order on, in Horner's form. */
  private Node taylor(Node derivative, int order, int degree) {
    Node rest =
        order >= degree || !derivative.varies()
            ? derivative
            : graph.sum(derivative, taylor(forwardMode.of(derivative), order + 1, degree));
    return graph.scale(1.0 / order, graph.times(graph.make(Op.STEP, Graph.SCALAR), rest));
  }

  /** Returns the value of a node at X + αP. */
  private Node moved(Node node) {
    return node.varies() ? graph.sum(node, of(node)) : node;
  }

  private Node derive(Node node) {
    Node a = node.a();
    return switch (node.op) {
      case SUM -> forwardMode.sumOfVarying(a, () -> of(a), node.b(), () -> of(node.b()));
      case SCALE, TRANSPOSE, EXPAND, REDUCE -> graph.withArguments(node, of(a));
      case TIMES, PRODUCT, HADAMARD, DOT ->
          forwardMode.sumOfVarying(
              a,
              () -> graph.withArguments(node, of(a), node.b()),
              node.b(),
              () -> graph.withArguments(node, moved(a), of(node.b())));
      case MAP -> graph.make(Op.MAP_CHANGE, node.shape, node.attribute(), a, of(a));
      case INVERSE ->
          graph.scale(-1, graph.product(graph.inverse(moved(a)), graph.product(of(a), node)));
      case DETERMINANT -> graph.times(node, relativeDeterminantChange(a));
      case LOG_DETERMINANT ->
          graph.make(
              Op.MAP_CHANGE,
              node.shape,
              ScalarFunction.of(ScalarFunction.Kind.LOG),
              graph.number(1),
              relativeDeterminantChange(a));
      case LOG_SUM_EXP -> graph.make(Op.LOG_SUM_EXP_CHANGE, node.shape, a, of(a));
      case SPECTRAL ->
          graph.make(
              Op.SPECTRAL_CHANGE,
              node.shape,
              node.attribute(),
              node.b(),
              graph.eigen(moved(a)),
              of(a));
      default -> throw new IllegalStateException(node.op + " is in no formula");
    };
  }

  /** Returns det(A + ΔA)/det A − 1 = det(I + A⁻¹ΔA) − 1. */
  private Node relativeDeterminantChange(Node a) {
    return graph.make(Op.DETERMINANT_CHANGE, Graph.SCALAR, graph.product(graph.inverse(a), of(a)));
  }
}
