package org.tangentia.formula.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The change of a node from X to X + αP, as another node, in which nothing cancels as α → 0. A
 * polynomial is its Taylor expansion, whose coefficients do not depend on α.
 */
final class Changes {
  private final Graph graph;
  private final Tangents tangents;
  private final Map<Node, Node> known = new HashMap<>();

  Changes(Graph graph, Tangents tangents) {
    this.graph = graph;
    this.tangents = tangents;
  }

  /** Whether trial steps gain from a model, and it would make no sparse matrix dense. */
  static boolean repay(Node root) {
    List<Node> nodes = Node.under(List.of(root));
    return root.varies()
        && (root.degree < Node.HIGH
            || (nodes.stream()
                    .anyMatch(
                        node -> node.op == Op.PRODUCT && node.varies() && node.degree < Node.HIGH)
                && nodes.stream()
                    .noneMatch(
                        node -> node.op == Op.MAP && node.isSparse() && node.degree == Node.HIGH)));
  }

  Node of(Node node) {
    Node change = known.get(node);
    if (change == null) {
      change = node.degree < Node.HIGH ? taylor(tangents.of(node), 1, node.degree) : derive(node);
      known.put(node, change);
    }
    return change;
  }

  private Node taylor(Node derivative, int order, int degree) {
    Node rest =
        order >= degree || !derivative.varies()
            ? derivative
            : graph.sum(derivative, taylor(tangents.of(derivative), order + 1, degree));
    return graph.scale(1.0 / order, graph.times(graph.make(Op.STEP, Graph.SCALAR), rest));
  }

  private Node moved(Node node) {
    return node.varies() ? graph.sum(node, of(node)) : node;
  }

  private Node derive(Node node) {
    Node a = node.a();
    return switch (node.op) {
      case SUM -> tangents.sumOver(a, () -> of(a), node.b(), () -> of(node.b()));
      case SCALE, TRANSPOSE, EXPAND, REDUCE -> graph.like(node, of(a));
      case TIMES, PRODUCT, HADAMARD, DOT ->
          tangents.sumOver(
              a,
              () -> graph.like(node, of(a), node.b()),
              node.b(),
              () -> graph.like(node, moved(a), of(node.b())));
      case MAP -> graph.make(Op.MAP_CHANGE, node.shape, node.detail(), a, of(a));
      case INVERSE ->
          graph.scale(-1, graph.product(graph.inverse(moved(a)), graph.product(of(a), node)));
      case DETERMINANT -> graph.times(node, growth(a));
      case LOG_DETERMINANT ->
          graph.make(
              Op.MAP_CHANGE, node.shape, Scalar.of(Scalar.Kind.LOG), graph.number(1), growth(a));
      case LOG_SUM_EXP -> graph.make(Op.LOG_SUM_EXP_CHANGE, node.shape, a, of(a));
      case SPECTRAL ->
          graph.make(
              Op.SPECTRAL_CHANGE,
              node.shape,
              node.detail(),
              node.b(),
              graph.eigen(moved(a)),
              of(a));
      default -> throw new IllegalStateException(node.op + " is in no formula");
    };
  }

  private Node growth(Node a) {
    return graph.make(Op.DETERMINANT_CHANGE, Graph.SCALAR, graph.product(graph.inverse(a), of(a)));
  }
}
