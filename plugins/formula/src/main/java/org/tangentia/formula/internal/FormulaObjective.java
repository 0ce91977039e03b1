package org.tangentia.formula.internal;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.formula.internal.autodiff.Increments;
import org.tangentia.formula.internal.autodiff.SumOfSquares;
import org.tangentia.formula.internal.eval.Evaluator;
import org.tangentia.formula.internal.eval.MatrixOps;
import org.tangentia.formula.internal.graph.Graph;
import org.tangentia.formula.internal.graph.Node;
import org.tangentia.formula.internal.graph.Op;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.LineModel;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Residuals;

/**
 * A cost from a formula. The graphs of its derivatives and its line model are built once, before
 * the run. Derivatives are kept by the name of their variable.
 */
final class FormulaObjective implements Objective {
  private final FormulaScope scope;
  private final Node cost;
  private final Map<String, Node> gradient;
  private final Map<String, Node> hessian = new TreeMap<>();
  private final Optional<Map<String, Node>> gaussNewton;
  private final Optional<FormulaResiduals> residuals;

  /** f(X + αP) − f(X), if a line model is worthwhile. */
  private final Optional<Node> change;

  /**
   * The products AX with a constant A, each mapped to AP. The next point is a combination of X and
   * P, so the line model gets its product from these two without multiplying by A.
   */
  private final Map<Node, Node> carried = new LinkedHashMap<>();

  FormulaObjective(FormulaScope scope) {
    this.scope = scope;
    Graph graph = scope.graph;
    Node written = scope.parser.cost();
    cost = scope.chains.order(written);
    scope.requireSymmetry();
    gradient = scope.reverseMode.of(Map.of(cost, graph.number(1)));
    gradient.forEach((name, node) -> hessian.put(name, scope.forwardMode.of(node)));
    SumOfSquares squares = new SumOfSquares(graph, scope.reverseMode, scope.constants);
    // Reordering can take r'*r apart, and can also bring two equal factors together.
    Optional<List<Node>> terms =
        squares
            .residuals(written)
            .map(found -> found.stream().map(scope.chains::order).toList())
            .or(() -> squares.residuals(cost));
    gaussNewton = terms.map(squares::gaussNewton);
    residuals =
        terms.filter(found -> !found.isEmpty()).map(found -> new FormulaResiduals(scope, found));
    change =
        Optional.of(cost)
            .filter(Increments::isWorthwhile)
            .map(new Increments(graph, scope.forwardMode)::of);
    for (Node node :
        Node.topologicalOrder(
            Stream.concat(Stream.of(cost), gradient.values().stream()).toList())) {
      if (node.op == Op.PRODUCT
          && node.a().level == Node.CONSTANT
          && scope.isWholePoint(node.b())) {
        carried.put(node, scope.forwardMode.of(node));
      }
    }
  }

  @Override
  public Evaluation at(DMatrixRMaj x) {
    return at(x, List.of());
  }

  @Override
  public Evaluation at(DMatrixRMaj x, List<DMatrixRMaj> products) {
    Evaluator point = scope.at(x);
    Iterator<Node> nodes = carried.keySet().iterator();
    products.forEach(product -> point.put(nodes.next(), product));
    return new Evaluation() {
      @Override
      public double value() {
        return point.number(cost);
      }

      @Override
      public DMatrixRMaj gradient() {
        return scope.assemble(gradient, point);
      }

      @Override
      public Optional<UnaryOperator<DMatrixRMaj>> hessian() {
        return Optional.of(u -> scope.assemble(hessian, scope.along(point, u)));
      }

      @Override
      public Optional<UnaryOperator<DMatrixRMaj>> gaussNewton() {
        return gaussNewton.map(product -> u -> scope.assemble(product, scope.along(point, u)));
      }

      @Override
      public Optional<Residuals> residuals() {
        return residuals.map(terms -> terms.at(point));
      }

      @Override
      public Optional<LineModel> along(DMatrixRMaj p) {
        return change.map(node -> model(node, scope.along(point, p)));
      }
    };
  }

  private LineModel model(Node node, Evaluator line) {
    return new LineModel() {
      @Override
      public double change(double alpha) {
        return line.withLeaves(step -> MatrixOps.number(alpha)).number(node);
      }

      @Override
      public List<DMatrixRMaj> carry(BinaryOperator<DMatrixRMaj> combination) {
        return carried.entrySet().stream()
            .map(pair -> combination.apply(line.dense(pair.getKey()), line.dense(pair.getValue())))
            .toList();
      }
    };
  }
}
