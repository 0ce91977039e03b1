package org.tangentia.formula.internal.autodiff;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.tangentia.formula.internal.graph.Graph;
import org.tangentia.formula.internal.graph.Node;
import org.tangentia.formula.internal.graph.Op;
import org.tangentia.formula.internal.graph.ScalarFunction;

/**
 * Recognizes a cost that is a constant plus Σ w‖r‖² with weights w ≥ 0. Its Gauss–Newton product is
 * Σ 2wJᵀJu, where J is the Jacobian of r: forward mode gives Ju, and reverse mode applies Jᵀ to it.
 */
public final class GaussNewton {
  /**
   * Shared subexpressions can make the tree of terms exponentially large, so the search gives up
   * after this many. A formula has at most as many characters.
   */
  private static final int MAX_VISITS = 100_000;

  private final Graph graph;
  private final ForwardMode forwardMode;
  private final Map<Node, Node> seeds = new LinkedHashMap<>();
  private int visitsLeft = MAX_VISITS;

  private GaussNewton(Graph graph, ForwardMode forwardMode) {
    this.graph = graph;
    this.forwardMode = forwardMode;
  }

  /** Returns the seed 2wJu of reverse mode for each residual r, if the cost is a sum of squares. */
  public static Optional<Map<Node, Node>> seeds(Node cost, Graph graph, ForwardMode forwardMode) {
    GaussNewton search = new GaussNewton(graph, forwardMode);
    return search.collectSquares(cost, 1) ? Optional.of(search.seeds) : Optional.empty();
  }

  /** Adds the seeds of weight · node, and returns whether that is a sum of squares. */
  private boolean collectSquares(Node node, double weight) {
    if (!node.varies() || visitsLeft-- < 0) {
      return !node.varies();
    }
    if (node.op == Op.SUM || node.op == Op.SCALE) {
      double termWeight = node.op == Op.SCALE ? weight * node.number() : weight;
      return node.arguments.stream().allMatch(term -> collectSquares(term, termWeight));
    }
    boolean square =
        node.op == Op.MAP
            ? node.function().equals(ScalarFunction.power(2))
            : (node.op == Op.DOT || node.op == Op.TIMES) && node.a().equals(node.b());
    if (square) {
      seeds.merge(node.a(), graph.scale(2 * weight, forwardMode.of(node.a())), graph::sum);
    }
    return square && weight >= 0;
  }
}
