package org.tangentia.formula.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Forward differentiation: the derivative of a node along the direction, as another node. */
final class Tangents {
  private final Graph graph;
  private final Map<Node, Node> known = new HashMap<>();

  Tangents(Graph graph) {
    this.graph = graph;
  }

  Node of(Node node) {
    Node tangent = known.get(node);
    if (tangent == null) {
      tangent = node.varies() ? derive(node) : graph.expand(graph.number(0), node.shape);
      known.put(node, tangent);
    }
    return tangent;
  }

  /** Adds the terms for the arguments that vary, of which there is at least one. */
  Node sumOver(Node a, Supplier<Node> first, Node b, Supplier<Node> second) {
    return !b.varies()
        ? first.get()
        : !a.varies() ? second.get() : graph.sum(first.get(), second.get());
  }

  private Node derive(Node node) {
    if (node.op == Op.VARIABLE) {
      return graph.direction(node.shape, node.detail().toString());
    }
    Node a = node.a();
    return switch (node.op) {
      case SUM -> sumOver(a, () -> of(a), node.b(), () -> of(node.b()));
      case SCALE, TRANSPOSE, EXPAND, REDUCE -> graph.like(node, of(a));
      case TIMES, PRODUCT, HADAMARD, DOT ->
          sumOver(
              a,
              () -> graph.like(node, of(a), node.b()),
              node.b(),
              () -> graph.like(node, a, of(node.b())));
      case MAP -> graph.hadamard(slope(node), of(a));
      case INVERSE -> graph.scale(-1, graph.product(graph.product(node, of(a)), node));
      case DETERMINANT, LOG_DETERMINANT, LOG_SUM_EXP -> graph.dot(slope(node), of(a));
      case SPECTRAL -> along(node, of(a));
      case SPECTRAL_SLOPE ->
          sumOver(
              a,
              () ->
                  graph.make(
                      Op.SPECTRAL_BEND,
                      node.shape,
                      node.detail(),
                      a,
                      node.b(),
                      node.arguments.get(2),
                      of(a)),
              node.arguments.get(2),
              () -> along(node, of(node.arguments.get(2))));
      default -> throw new IllegalStateException(node.op + " is never differentiated");
    };
  }

  /** Returns the derivative of a function of a symmetric matrix along e. It is self-adjoint. */
  Node along(Node spectral, Node e) {
    return graph.make(
        Op.SPECTRAL_SLOPE, spectral.shape, spectral.detail(), spectral.a(), spectral.b(), e);
  }

  /**
   * Returns the derivative by each entry of the argument, for a number or a function of each entry.
   */
  Node slope(Node node) {
    Node a = node.a();
    return switch (node.op) {
      case LOG_DETERMINANT -> graph.transpose(graph.inverse(a));
      case DETERMINANT -> graph.times(node, graph.transpose(graph.inverse(a)));
      case LOG_SUM_EXP ->
          graph.map(Scalar.Kind.EXP, graph.difference(a, graph.expand(node, a.shape)));
      default ->
          switch (node.function().kind()) {
            case POWER ->
                graph.scale(
                    node.function().exponent(),
                    graph.map(Scalar.power(node.function().exponent() - 1), a));
            case EXP -> node;
            case SOFTPLUS ->
                graph.map(
                    Scalar.Kind.EXP,
                    graph.scale(-1, graph.map(Scalar.Kind.SOFTPLUS, graph.scale(-1, a))));
            case LOG -> graph.map(Scalar.power(-1), a);
            case ABS -> graph.map(Scalar.Kind.SIGN, a);
            case SIGN -> graph.scale(0, node);
            case SIN -> graph.map(Scalar.Kind.COS, a);
            case COS -> graph.scale(-1, graph.map(Scalar.Kind.SIN, a));
            case TANH ->
                graph.difference(
                    graph.expand(graph.number(1), a.shape), graph.hadamard(node, node));
          };
    };
  }
}
