package org.tangentia.formula.internal.autodiff;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.tangentia.formula.internal.graph.Graph;
import org.tangentia.formula.internal.graph.MatrixChains;
import org.tangentia.formula.internal.graph.Node;
import org.tangentia.formula.internal.graph.Op;

/**
 * Reverse-mode differentiation: the gradients of ⟨seed, root⟩ with respect to the variables, as
 * further nodes.
 */
public record ReverseMode(Graph graph, MatrixChains chains, ForwardMode forwardMode) {
  /**
   * Returns the gradient of Σ ⟨seed, root⟩ for each variable, by name. A variable on which no root
   * depends is left out.
   *
   * @param seeds the seed of each root
   */
  public Map<String, Node> of(Map<Node, Node> seeds) {
    Map<Node, List<Node>> terms = new HashMap<>();
    seeds.forEach((root, seed) -> terms.put(root, new ArrayList<>(List.of(seed))));
    Map<String, Node> gradients = new TreeMap<>();
    List<Node> nodes = Node.topologicalOrder(seeds.keySet());
    for (int k = nodes.size() - 1; k >= 0; k--) {
      Node node = nodes.get(k);
      List<Node> contributions = terms.get(node);
      if (contributions == null || !node.varies()) {
        continue;
      }
      Node g = graph.sum(contributions);
      if (node.op == Op.VARIABLE) {
        gradients.put(node.attribute().toString(), g);
      }
      for (int i = 0; i < node.arguments.size(); i++) {
        Node argument = node.arguments.get(i);
        if (argument.varies() && argument.op != Op.EIGEN) {
          terms
              .computeIfAbsent(argument, first -> new ArrayList<>())
              .add(pullback(node, i == 0, g));
        }
      }
    }
    return gradients;
  }

  /**
   * Returns what a node with the adjoint G contributes to the adjoint of its first or second
   * argument.
   */
  Node pullback(Node node, boolean first, Node g) {
    Node a = node.a();
    return switch (node.op) {
      case SUM -> g;
      case SCALE -> graph.scale(node.number(), g);
      case TRANSPOSE -> graph.transpose(g);
      case EXPAND -> graph.reduce(g, a.shape);
      case REDUCE -> graph.expand(g, a.shape);
      case TIMES -> first ? graph.dot(g, node.b()) : graph.times(a, g);
      case PRODUCT ->
          first
              ? chains.product(g, graph.transpose(node.b()))
              : chains.product(graph.transpose(a), g);
      case HADAMARD -> graph.hadamard(g, first ? node.b() : a);
      case DOT -> graph.times(g, first ? node.b() : a);
      case MAP -> graph.hadamard(forwardMode.localDerivative(node), g);
      case INVERSE ->
          graph.scale(-1, chains.product(graph.transpose(node), g, graph.transpose(node)));
      case DETERMINANT, LOG_DETERMINANT, LOG_SUM_EXP ->
          graph.times(g, forwardMode.localDerivative(node));
      case SPECTRAL -> forwardMode.spectralDerivative(node, g);
      default -> throw new IllegalStateException(node.op + " is never differentiated in reverse");
    };
  }
}
