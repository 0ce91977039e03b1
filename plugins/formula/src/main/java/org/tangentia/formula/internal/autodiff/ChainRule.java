package org.tangentia.formula.internal.autodiff;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import org.tangentia.formula.internal.eval.Entries;
import org.tangentia.formula.internal.eval.Evaluator;
import org.tangentia.formula.internal.eval.Sparsity;
import org.tangentia.formula.internal.graph.Graph;
import org.tangentia.formula.internal.graph.Node;
import org.tangentia.formula.internal.graph.Op;

/**
 * The chain rule, entry by entry: the gradient of each entry of a node is a combination of those of
 * its arguments' entries. Under a sparse mask, only the masked entries take part. Which entries are
 * combined does not depend on the point, and only the coefficients do.
 */
final class ChainRule {
  /** Takes a term: an entry of the source, and the index of its coefficient. */
  interface Sink {
    void accept(int source, int coefficient);
  }

  /** Lists the terms of an entry. */
  interface Terms {
    void of(int entry, Sink sink);
  }

  /** What one source contributes to a step. */
  record Link(int source, Function<Evaluator, double[]> coefficients, Terms terms) {}

  /** Some entries of a node. The sources of its links are earlier steps, or {@link #POINT}. */
  record Step(int size, List<Link> links) {}

  /** The source whose entries are those of the point. */
  static final int POINT = -1;

  private record Key(Node node, Entries entries) {}

  final List<Step> steps = new ArrayList<>();
  private final Map<Key, Integer> known = new HashMap<>();
  private final Graph graph;
  private final ForwardMode forwardMode;
  private final Sparsity sparsity;
  private final ToIntFunction<Node> offset;

  /** Takes the index in the point of the first entry of each variable. */
  ChainRule(Graph graph, ForwardMode forwardMode, Sparsity sparsity, ToIntFunction<Node> offset) {
    this.graph = graph;
    this.forwardMode = forwardMode;
    this.sparsity = sparsity;
    this.offset = offset;
  }

  /** Whether a node has a rule here. Each entry of a matrix function depends on all entries. */
  static boolean covers(Node node) {
    return !node.varies() || (node.op != Op.INVERSE && node.op != Op.SPECTRAL);
  }

  /** Returns the index of the step for all entries that a node has. */
  int step(Node node) {
    return step(node, sparsity.of(node));
  }

  private int step(Node node, Entries at) {
    if (node.op == Op.SUM && node.a().varies() != node.b().varies()) {
      return step(node.a().varies() ? node.a() : node.b(), at);
    }
    Integer index = known.get(new Key(node, at));
    if (index == null) {
      boolean foreign = node.isSparse() && !at.equals(sparsity.of(node));
      List<Link> links = foreign ? List.of(copy(node, at::row, at::column)) : links(node, at);
      index = steps.size();
      steps.add(new Step(at.size(), links));
      known.put(new Key(node, at), index);
    }
    return index;
  }

  private List<Link> links(Node node, Entries at) {
    if (node.op == Op.VARIABLE) {
      int first = offset.applyAsInt(node);
      int width = node.shape.columns();
      return List.of(
          new Link(
              POINT,
              constant(1),
              (e, sink) -> sink.accept(first + at.row(e) * width + at.column(e), 0)));
    }
    Node a = node.a();
    return switch (node.op) {
      case SUM -> List.of(scaled(a, at, 1), scaled(node.b(), at, 1));
      case SCALE -> List.of(scaled(a, at, node.number()));
      case MAP -> List.of(weighted(a, at, forwardMode.localDerivative(node)));
      case HADAMARD -> both(a, node.b(), (varying, other) -> weighted(varying, at, other));
      case TIMES -> both(a, node.b(), (varying, other) -> times(node, varying, other, at));
      case PRODUCT -> product(node, at::row, at::column);
      case TRANSPOSE ->
          a.op == Op.PRODUCT
              ? product(a, at::column, at::row)
              : List.of(copy(a, at::column, at::row));
      case EXPAND ->
          List.of(
              copy(
                  a,
                  e -> a.shape.rows() == 1 ? 0 : at.row(e),
                  e -> a.shape.columns() == 1 ? 0 : at.column(e)));
      case REDUCE -> List.of(reduce(node, at));
      case DOT -> {
        Entries common = sparsity.of(graph.make(Op.HADAMARD, a.shape, a, node.b()));
        yield both(a, node.b(), (varying, other) -> dot(varying, common, other));
      }
      case DETERMINANT, LOG_DETERMINANT, LOG_SUM_EXP ->
          List.of(dot(a, sparsity.of(a), forwardMode.localDerivative(node)));
      default -> throw new IllegalStateException(node.op + " has no entrywise chain rule");
    };
  }

  private interface Factor {
    Link link(Node varying, Node other);
  }

  /** The product rule: a link for each factor that depends on the point. */
  private static List<Link> both(Node a, Node b, Factor factor) {
    return !b.varies()
        ? List.of(factor.link(a, b))
        : !a.varies() ? List.of(factor.link(b, a)) : List.of(factor.link(a, b), factor.link(b, a));
  }

  private static Function<Evaluator, double[]> constant(double number) {
    return point -> new double[] {number};
  }

  private Link scaled(Node a, Entries at, double factor) {
    return new Link(step(a, at), constant(factor), (e, sink) -> sink.accept(e, 0));
  }

  private Link weighted(Node a, Entries at, Node weights) {
    return new Link(
        step(a, at), point -> at.values(weights, point), (e, sink) -> sink.accept(e, e));
  }

  private Link times(Node node, Node varying, Node other, Entries at) {
    return varying.equals(node.a())
        ? new Link(step(varying), point -> at.values(other, point), (e, sink) -> sink.accept(0, e))
        : new Link(
            step(varying, at), point -> point.dense(other).data, (e, sink) -> sink.accept(e, 0));
  }

  /** Takes each entry from a position of a, if a has an entry there. */
  private Link copy(Node a, IntUnaryOperator row, IntUnaryOperator column) {
    Entries from = sparsity.of(a);
    return new Link(
        step(a),
        constant(1),
        (e, sink) -> {
          int source = from.find(row.applyAsInt(e), column.applyAsInt(e));
          if (source >= 0) {
            sink.accept(source, 0);
          }
        });
  }

  private Link reduce(Node node, Entries at) {
    Entries from = sparsity.of(node.a());
    return new Link(
        step(node.a()),
        constant(1),
        (e, sink) -> {
          IntConsumer add = source -> sink.accept(source, 0);
          if (node.isScalar()) {
            forAll(from, add);
          } else if (node.shape.rows() == 1) {
            from.forColumn(at.column(e), add);
          } else {
            from.forRow(at.row(e), add);
          }
        });
  }

  private Link dot(Node a, Entries from, Node weights) {
    return new Link(
        step(a, from),
        point -> from.values(weights, point),
        (e, sink) -> forAll(from, source -> sink.accept(source, source)));
  }

  private static void forAll(Entries entries, IntConsumer action) {
    for (int e = 0; e < entries.size(); e++) {
      action.accept(e);
    }
  }

  /** Returns the links for the entries of a matrix product AB at the given positions. */
  private List<Link> product(Node node, IntUnaryOperator row, IntUnaryOperator column) {
    Entries left = sparsity.of(node.a());
    Entries right = sparsity.of(node.b());
    // The pairs (aᵢₖ, bₖⱼ), from the factor that has fewer entries for each result.
    Terms pairs =
        (double) left.size() / node.shape.rows() <= (double) right.size() / node.shape.columns()
            ? (e, sink) -> {
              int j = column.applyAsInt(e);
              left.forRow(row.applyAsInt(e), p -> pair(p, right.find(left.column(p), j), sink));
            }
            : (e, sink) -> {
              int i = row.applyAsInt(e);
              right.forColumn(column.applyAsInt(e), q -> pair(left.find(i, right.row(q)), q, sink));
            };
    List<Link> links = new ArrayList<>();
    if (node.a().varies()) {
      links.add(new Link(step(node.a()), point -> right.values(node.b(), point), pairs));
    }
    if (node.b().varies()) {
      links.add(
          new Link(
              step(node.b()),
              point -> left.values(node.a(), point),
              (e, sink) -> pairs.of(e, (p, q) -> sink.accept(q, p))));
    }
    return links;
  }

  private static void pair(int p, int q, Sink sink) {
    if (p >= 0 && q >= 0) {
      sink.accept(p, q);
    }
  }
}
