package org.tangentia.formula.internal.autodiff;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.tangentia.formula.internal.graph.Graph;
import org.tangentia.formula.internal.graph.Node;
import org.tangentia.formula.internal.graph.Op;
import org.tangentia.formula.internal.graph.ScalarFunction;

/**
 * Forward-mode differentiation: the directional derivative of a node along P, as another node.
 * Applied to the gradient, it gives the Hessian product.
 */
public final class ForwardMode {
  private final Graph graph;
  private final Map<Node, Node> derivatives = new HashMap<>();

  public ForwardMode(Graph graph) {
    this.graph = graph;
  }

  public Node of(Node node) {
    Node tangent = derivatives.get(node);
    if (tangent == null) {
      tangent = node.varies() ? derive(node) : graph.expand(graph.number(0), node.shape);
      derivatives.put(node, tangent);
    }
    return tangent;
  }

  /** Adds the first term if a depends on X, and the second if b does. At least one of them must. */
  Node sumOfVarying(Node a, Supplier<Node> first, Node b, Supplier<Node> second) {
    return !b.varies()
        ? first.get()
        : !a.varies() ? second.get() : graph.sum(first.get(), second.get());
  }

  private Node derive(Node node) {
    if (node.op == Op.VARIABLE) {
      return graph.direction(node.shape, node.attribute().toString());
    }
    Node a = node.a();
    return switch (node.op) {
      case SUM -> sumOfVarying(a, () -> of(a), node.b(), () -> of(node.b()));
      case SCALE, TRANSPOSE, EXPAND, REDUCE -> graph.withArguments(node, of(a));
      case TIMES, PRODUCT, HADAMARD, DOT ->
          sumOfVarying(
              a,
              () -> graph.withArguments(node, of(a), node.b()),
              node.b(),
              () -> graph.withArguments(node, a, of(node.b())));
      case MAP -> graph.hadamard(localDerivative(node), of(a));
      case INVERSE -> graph.scale(-1, graph.product(graph.product(node, of(a)), node));
      case DETERMINANT, LOG_DETERMINANT, LOG_SUM_EXP -> graph.dot(localDerivative(node), of(a));
      case SPECTRAL -> spectralDerivative(node, of(a));
      case SPECTRAL_DERIVATIVE ->
          sumOfVarying(
              a,
              () ->
                  graph.make(
                      Op.SPECTRAL_SECOND_DERIVATIVE,
                      node.shape,
                      node.attribute(),
                      a,
                      node.b(),
                      node.arguments.get(2),
                      of(a)),
              node.arguments.get(2),
              () -> spectralDerivative(node, of(node.arguments.get(2))));
      default -> throw new IllegalStateException(node.op + " is never differentiated");
    };
  }

  /**
   * Returns the derivative of a matrix function along E. That linear map is self-adjoint, so
   * reverse mode uses it too.
   */
  Node spectralDerivative(Node spectral, Node e) {
    return graph.make(
        Op.SPECTRAL_DERIVATIVE,
        spectral.shape,
        spectral.attribute(),
        spectral.a(),
        spectral.b(),
        e);
  }

  /**
   * Returns the partial derivatives of a node with respect to the entries of its argument. The node
   * is a number, or an entrywise function.
   */
  Node localDerivative(Node node) {
    Node a = node.a();
    return switch (node.op) {
      case LOG_DETERMINANT -> graph.transpose(graph.inverse(a));
      case DETERMINANT -> graph.times(node, graph.transpose(graph.inverse(a)));
      case LOG_SUM_EXP ->
          graph.map(ScalarFunction.Kind.EXP, graph.difference(a, graph.expand(node, a.shape)));
      default ->
          switch (node.function().kind()) {
            case POWER ->
                graph.scale(
                    node.function().exponent(),
                    graph.map(ScalarFunction.power(node.function().exponent() - 1), a));
            case EXP -> node;
            case SOFTPLUS ->
                graph.map(
                    ScalarFunction.Kind.EXP,
                    graph.scale(-1, graph.map(ScalarFunction.Kind.SOFTPLUS, graph.scale(-1, a))));
            case LOG, FINITE_LOG -> graph.map(ScalarFunction.power(-1), a);
            case ABS -> graph.map(ScalarFunction.Kind.SIGN, a);
            case SIGN -> graph.scale(0, node);
            case SIN -> graph.map(ScalarFunction.Kind.COS, a);
            case COS -> graph.scale(-1, graph.map(ScalarFunction.Kind.SIN, a));
            case TANH ->
                graph.difference(
                    graph.expand(graph.number(1), a.shape), graph.hadamard(node, node));
          };
    };
  }
}
