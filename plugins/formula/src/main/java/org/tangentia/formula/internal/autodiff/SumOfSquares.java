package org.tangentia.formula.internal.autodiff;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.tangentia.formula.internal.graph.Graph;
import org.tangentia.formula.internal.graph.Node;
import org.tangentia.formula.internal.graph.Op;
import org.tangentia.formula.internal.graph.ScalarFunction;

/**
 * A cost that is a constant plus Σ w‖r‖² with weights w ≥ 0.
 *
 * @param weights the weight w of each matrix r of residuals
 */
public record SumOfSquares(Map<Node, Double> weights) {
  /**
   * Shared subexpressions can make the tree of terms exponentially large, so the search gives up
   * after this many. A formula has at most as many characters.
   */
  private static final int MAX_VISITS = 100_000;

  private record Term(Node node, double weight) {}

  /** Returns the terms of a cost, if it is a sum of squares that depends on the point. */
  public static Optional<SumOfSquares> recognize(Node cost) {
    Map<Node, Double> weights = new LinkedHashMap<>();
    Deque<Term> open = new ArrayDeque<>(List.of(new Term(cost, 1)));
    for (int visits = 0; !open.isEmpty() && visits < MAX_VISITS; visits++) {
      Term term = open.removeFirst();
      Node node = term.node();
      if (!node.varies()) {
        continue;
      }
      if (node.op == Op.SUM || node.op == Op.SCALE) {
        double weight = node.op == Op.SCALE ? term.weight() * node.number() : term.weight();
        node.arguments.forEach(argument -> open.addLast(new Term(argument, weight)));
      } else if (isSquare(node) && term.weight() >= 0) {
        weights.merge(node.a(), term.weight(), Double::sum);
      } else {
        return Optional.empty();
      }
    }
    return open.isEmpty() ? Optional.of(new SumOfSquares(weights)) : Optional.empty();
  }

  private static boolean isSquare(Node node) {
    return node.op == Op.MAP
        ? node.function().equals(ScalarFunction.power(2))
        : (node.op == Op.DOT || node.op == Op.TIMES) && node.a().equals(node.b());
  }

  /**
   * Returns the seed 2wJu of reverse mode for each r, where J is the Jacobian of r. Reverse mode
   * applies Jᵀ to it, which gives the Gauss–Newton product Σ 2wJᵀJu.
   */
  public Map<Node, Node> gaussNewtonSeeds(Graph graph, ForwardMode forwardMode) {
    Map<Node, Node> seeds = new LinkedHashMap<>();
    weights.forEach((r, weight) -> seeds.put(r, graph.scale(2 * weight, forwardMode.of(r))));
    return seeds;
  }
}
