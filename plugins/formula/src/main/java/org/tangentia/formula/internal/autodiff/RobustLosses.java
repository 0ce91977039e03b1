package org.tangentia.formula.internal.autodiff;

import org.tangentia.formula.internal.graph.Graph;
import org.tangentia.formula.internal.graph.Node;
import org.tangentia.formula.internal.graph.Op;
import org.tangentia.formula.internal.graph.ScalarFunction.Kind;

/**
 * Writes a robust loss ρ(s) of a squared residual as s · ρ(s)/s. The residual times the root of
 * that ratio is smooth, and its square is the loss itself.
 */
record RobustLosses(Graph graph) {
  /** Below this, log(1 + s)/s is 1, and its derivative does not underflow. */
  private static final double TINY = 1e-100;

  static boolean isLoss(Node node) {
    return node.op == Op.MAP
        && (node.function().kind() == Kind.HUBER || node.function().kind() == Kind.LOG1P);
  }

  /** Returns ρ(s)/s. */
  Node ratio(Node loss) {
    Kind kind = loss.function().kind();
    Node s = graph.maximum(loss.a(), graph.filled(kind == Kind.HUBER ? 1 : TINY, loss.shape));
    return graph.hadamard(graph.map(kind, s), graph.power(s, -1));
  }
}
