package org.tangentia.formula.internal.autodiff;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.tangentia.formula.internal.autodiff.ChainStep.Link;
import org.tangentia.formula.internal.autodiff.ChainStep.Sink;
import org.tangentia.formula.internal.autodiff.ChainStep.Terms;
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

  /**
   * Says that an operation has no rule here, as when each entry of a matrix function depends on all
   * entries.
   */
  private static final class NoRule extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private record Key(Node node, Entries entries) {}

  final List<ChainStep> steps = new ArrayList<>();

  /** Dense coefficients that share much of their work, and so are computed together. */
  final List<Node> jointCoefficients = new ArrayList<>();

  private final Map<Key, Integer> known = new HashMap<>();
  private final Graph graph;
  private final ReverseMode reverseMode;
  private final Partials partials;
  private final Sparsity sparsity;
  private final ToIntFunction<Node> offset;

  /** Takes the index in the point of the first entry of each variable. */
  ChainRule(ReverseMode reverseMode, Sparsity sparsity, ToIntFunction<Node> offset) {
    this.graph = reverseMode.graph();
    this.reverseMode = reverseMode;
    this.partials = reverseMode.forwardMode().partials;
    this.sparsity = sparsity;
    this.offset = offset;
  }

  /** Whether an operation has a rule of its own. The others have one within the terms of a sum. */
  static boolean hasEntrywiseRule(Node node) {
    return node.op != Op.COLUMN_MAP
        && node.op != Op.ROW_PRODUCT
        && (!node.op.takesStacks() || Partials.isFunctional(node));
  }

  /**
   * Adds the steps for some nodes and returns their indices, or nothing if an operation has no
   * rule.
   */
  Optional<List<Integer>> stepsOf(List<Node> nodes) {
    try {
      return Optional.of(nodes.stream().map(this::step).toList());
    } catch (NoRule e) {
      return Optional.empty();
    }
  }

  /** Returns the index of the step for all entries that a node has. */
  private int step(Node node) {
    return step(node, sparsity.of(node));
  }

  private int step(Node node, Entries at) {
    if (node.op == Op.SUM && node.a().varies() != node.b().varies()) {
      return step(node.a().varies() ? node.a() : node.b(), at);
    }
    Integer index = known.get(new Key(node, at));
    if (index == null) {
      ChainStep step = newStep(node, at);
      index = steps.size();
      steps.add(step);
      known.put(new Key(node, at), index);
    }
    return index;
  }

  private ChainStep newStep(Node node, Entries at) {
    TermJacobian terms =
        at instanceof Entries.All && node.shape.rows() > 1
            ? TermJacobian.of(node).orElse(null)
            : null;
    if (terms != null) {
      int columns = node.shape.columns();
      List<TermJacobian.Block> blocks = terms.blocks(reverseMode);
      return new ChainStep(
          at.size(),
          blocks.stream()
              .map(block -> ofTerms(block, columns, terms.width(block.input())))
              .toList(),
          columns,
          k -> blocks.get(k).column());
    }
    boolean foreign = node.isSparse() && !at.equals(sparsity.of(node));
    return new ChainStep(
        at.size(), foreign ? List.of(copy(node, at::row, at::column)) : links(node, at), 1, k -> 0);
  }

  private List<Link> links(Node node, Entries at) {
    if (node.op == Op.VARIABLE) {
      int first = offset.applyAsInt(node);
      int width = node.shape.columns();
      return List.of(
          new Link(
              ChainStep.POINT,
              constant(1),
              (e, sink) -> sink.accept(first + at.row(e) * width + at.column(e), 0)));
    }
    Node a = node.a();
    int columns = node.shape.columns();
    IntUnaryOperator position = e -> at.row(e) * columns + at.column(e);
    return switch (node.op) {
      case RESHAPE -> List.of(gather(a, position));
      case GATHER -> List.of(gather(a, e -> node.indices().get(position.applyAsInt(e))));
      case SCATTER -> List.of(scatter(node, position));
      case MAXIMUM, ATAN2 ->
          both(
              a,
              node.b(),
              (varying, other) ->
                  weighted(varying, at, partials.of(node, varying.equals(a) ? 0 : 1)));
      case SUM -> List.of(scaled(a, at, 1), scaled(node.b(), at, 1));
      case SCALE -> List.of(scaled(a, at, node.number()));
      case MAP, POWER -> List.of(weighted(a, at, partials.of(node, 0)));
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
      default -> {
        if (!Partials.isFunctional(node)) {
          throw new NoRule();
        }
        yield List.of(functional(node, at));
      }
    };
  }

  /**
   * Links each term to its entries of an input, or straight to the point if the input gathers them
   * from it.
   */
  private Link ofTerms(TermJacobian.Block block, int columns, int width) {
    Node input = block.input();
    boolean isDirect = input.op == Op.GATHER && input.a().op == Op.VARIABLE;
    int first = isDirect ? offset.applyAsInt(input.a()) : 0;
    int[] entries = block.entries().array();
    jointCoefficients.add(block.derivatives());
    return new Link(
        isDirect ? ChainStep.POINT : step(input, new Entries.All(input.shape)),
        point -> point.dense(block.derivatives()).data,
        (e, sink) -> {
          int start = e / columns * width;
          for (int own : entries) {
            int entry = start + own;
            sink.accept(isDirect ? first + input.indices().get(entry) : entry, entry);
          }
        });
  }

  /** Takes each entry from the given position of a, by rows. */
  private Link gather(Node a, IntUnaryOperator position) {
    int columns = a.shape.columns();
    return copy(a, e -> position.applyAsInt(e) / columns, e -> position.applyAsInt(e) % columns);
  }

  private Link scatter(Node node, IntUnaryOperator position) {
    DMatrixSparseCSC sources =
        CommonOps_DSCC.transpose(node.indices().selector((int) node.shape.size()), null, null);
    return new Link(
        step(node.a(), new Entries.All(node.a().shape)),
        constant(1),
        (e, sink) -> {
          int target = position.applyAsInt(e);
          for (int p = sources.col_idx[target]; p < sources.col_idx[target + 1]; p++) {
            sink.accept(sources.nz_rows[p], 0);
          }
        });
  }

  /** Each entry of the node depends on its own run of the argument's entries. */
  private Link functional(Node node, Entries at) {
    Entries all = new Entries.All(node.a().shape);
    Node weights = partials.of(node, 0);
    int run = all.size() / node.shape.rows();
    return new Link(
        step(node.a(), all),
        point -> all.values(weights, point),
        (e, sink) -> {
          for (int source = at.row(e) * run; source < (at.row(e) + 1) * run; source++) {
            sink.accept(source, source);
          }
        });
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
