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
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.LineModel;
import org.tangentia.spi.Objective;

/** A cost from a formula. All its graphs are derived once, before the run. */
final class Formula implements Objective {
  private final Program program;
  private final Node cost;
  private final Map<String, Node> gradient;
  private final Map<String, Node> hessian = new TreeMap<>();
  private final Optional<Map<String, Node>> gaussNewton;
  private final Optional<Node> change;

  /** The products AX for constant A, each with AP. */
  private final Map<Node, Node> carried = new LinkedHashMap<>();

  Formula(Program program) {
    this.program = program;
    Graph graph = program.graph;
    cost = program.chains.order(program.parser.cost());
    program.requireSymmetry();
    gradient = program.adjoints.of(Map.of(cost, graph.number(1)));
    gradient.forEach((name, node) -> hessian.put(name, program.tangents.of(node)));
    Map<Node, Node> seeds = new LinkedHashMap<>();
    gaussNewton =
        squares(cost, 1, seeds, new int[] {Tokens.LONGEST})
            ? Optional.of(program.adjoints.of(seeds))
            : Optional.empty();
    change = Optional.of(cost).filter(Changes::repay).map(new Changes(graph, program.tangents)::of);
    for (Node node :
        Node.under(Stream.concat(Stream.of(cost), gradient.values().stream()).toList())) {
      if (node.op == Op.PRODUCT && node.a().level == Node.CONSTANT && program.isWhole(node.b())) {
        carried.put(node, program.tangents.of(node));
      }
    }
  }

  /** Whether a node is a constant plus Σ w‖r‖² with w ≥ 0. Each r gets the seed 2wJu. */
  private boolean squares(Node node, double weight, Map<Node, Node> seeds, int[] budget) {
    if (!node.varies() || budget[0]-- < 0) {
      return !node.varies();
    }
    if (node.op == Op.SUM || node.op == Op.SCALE) {
      return node.arguments.stream()
          .allMatch(
              term ->
                  squares(
                      term, node.op == Op.SCALE ? weight * node.number() : weight, seeds, budget));
    }
    boolean square =
        node.op == Op.MAP
            ? node.function().equals(Scalar.power(2))
            : (node.op == Op.DOT || node.op == Op.TIMES) && node.a().equals(node.b());
    if (square) {
      seeds.merge(
          node.a(),
          program.graph.scale(2 * weight, program.tangents.of(node.a())),
          program.graph::sum);
    }
    return square && weight >= 0;
  }

  @Override
  public Evaluation at(DMatrixRMaj x) {
    return at(x, List.of());
  }

  @Override
  public Evaluation at(DMatrixRMaj x, List<DMatrixRMaj> products) {
    Values point = program.at(x);
    Iterator<Node> nodes = carried.keySet().iterator();
    products.forEach(product -> point.put(nodes.next(), product));
    return new Evaluation() {
      @Override
      public double value() {
        return point.number(cost);
      }

      @Override
      public DMatrixRMaj gradient() {
        return program.assemble(gradient, point);
      }

      @Override
      public Optional<UnaryOperator<DMatrixRMaj>> hessian() {
        return Optional.of(u -> program.assemble(hessian, program.along(point, u)));
      }

      @Override
      public Optional<UnaryOperator<DMatrixRMaj>> gaussNewton() {
        return gaussNewton.map(product -> u -> program.assemble(product, program.along(point, u)));
      }

      @Override
      public Optional<LineModel> along(DMatrixRMaj p) {
        return change.map(node -> model(node, program.along(point, p)));
      }
    };
  }

  private LineModel model(Node node, Values line) {
    return new LineModel() {
      @Override
      public double change(double alpha) {
        return line.given(step -> Sparse.number(alpha)).number(node);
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
