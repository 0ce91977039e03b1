package org.tangentia.formula.internal.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.tangentia.formula.internal.graph.ScalarFunction.Kind;

/**
 * A node with each of its kinks rounded off, over a width that is a parameter of the graph. A
 * maximum of a row becomes a scaled log Σ exp. Every other kink is a square root √s at 0, and
 * becomes √(s + w²).
 */
public final class Kinks {
  /**
   * A larger node, such as a product under a sparse mask, may never be formed. It keeps its kinks.
   */
  private static final long MOST_ENTRIES = 20_000_000;

  /** The argument of acos has an error of some ε, so its kink must be far wider than that. */
  private static final double LEAST_SQUARED_ANGLE = 1e-14;

  /**
   * One node with kinks.
   *
   * @param width the parameter, which has an entry for each kink or for each row of them
   * @param distance how far each entry is from its kink, in the shape and the units of the width
   */
  public record Kink(Node width, Node distance) {}

  /**
   * A rounded square root. To √(s + w²) is added ½κ(s − s₀)², with parameters κ and s₀. Where s =
   * s₀, that changes the Hessian alone.
   *
   * @param square s
   * @param width w, in the shape of s
   */
  public record Root(Node square, Node width, Node kappa, Node centre) {}

  private final Graph graph;
  private final boolean addsCurvature;
  private final List<Kink> kinks = new ArrayList<>();
  private final List<Root> roots = new ArrayList<>();
  private final Node smoothed;

  /**
   * Rounds off the kinks of a node. Both forms of one node have the same parameters.
   *
   * @param addsCurvature whether the roots get their terms in κ
   */
  public Kinks(Graph graph, Node top, boolean addsCurvature) {
    this.graph = graph;
    this.addsCurvature = addsCurvature;
    Map<Node, Node> replaced = new HashMap<>();
    for (Node node : Node.topologicalOrder(List.of(top))) {
      List<Node> arguments = node.arguments.stream().map(a -> replaced.getOrDefault(a, a)).toList();
      if (isKink(node)) {
        replaced.put(node, rounded(node, arguments));
      } else if (!arguments.equals(node.arguments)) {
        replaced.put(node, graph.withArguments(node, arguments.toArray(Node[]::new)));
      }
    }
    smoothed = replaced.getOrDefault(top, top);
  }

  /** Whether a node or anything that it depends on has a kink. */
  public static boolean existIn(Node top) {
    return Node.topologicalOrder(List.of(top)).stream().anyMatch(Kinks::isKink);
  }

  private static boolean isKink(Node node) {
    return node.varies()
        && node.shape.size() <= MOST_ENTRIES
        && switch (node.op) {
          case MAXIMUM, ROW_MAXIMUM, SINGULAR_VALUES -> true;
          case MAP ->
              node.function().equals(ScalarFunction.power(0.5))
                  || Set.of(Kind.ABS, Kind.ACOS, Kind.ACOSH).contains(node.function().kind());
          default -> false;
        };
  }

  public Node smoothed() {
    return smoothed;
  }

  public List<Kink> kinks() {
    return List.copyOf(kinks);
  }

  public List<Root> roots() {
    return List.copyOf(roots);
  }

  private Node width(Node distance) {
    Node width = graph.make(Op.PARAMETER, distance.shape, "width " + kinks.size());
    kinks.add(new Kink(width, distance));
    return width;
  }

  private Node root(Node s, Node width) {
    Node kappa = graph.make(Op.PARAMETER, s.shape, "kappa " + roots.size());
    Node centre = graph.make(Op.PARAMETER, s.shape, "centre " + roots.size());
    roots.add(new Root(s, width, kappa, centre));
    Node root = graph.power(graph.sum(s, graph.power(width, 2)), 0.5);
    return addsCurvature
        ? graph.sum(
            root,
            graph.scale(0.5, graph.hadamard(kappa, graph.power(graph.difference(s, centre), 2))))
        : root;
  }

  /** Returns a smooth node in place of the given one, from its smoothed arguments. */
  private Node rounded(Node node, List<Node> arguments) {
    Node a = arguments.get(0);
    return switch (node.op) {
      case MAXIMUM -> {
        Node b = arguments.get(1);
        Node width = width(graph.difference(node.a(), node.b()));
        yield graph.scale(
            0.5, graph.sum(graph.sum(a, b), root(graph.power(graph.difference(a, b), 2), width)));
      }
      case ROW_MAXIMUM -> {
        Node width =
            width(graph.sum(node, graph.ofRows(Op.ROW_MAXIMUM, graph.scale(-1, node.a()))));
        // The largest entry is taken off first, since the quotients would otherwise lose their
        // digits.
        Node largest = graph.ofRows(Op.ROW_MAXIMUM, a);
        Node quotients =
            graph.hadamard(
                graph.difference(a, graph.expand(largest, a.shape)),
                graph.expand(graph.power(width, -1), a.shape));
        yield graph.sum(largest, graph.hadamard(width, graph.ofRows(Op.LOG_SUM_EXP, quotients)));
      }
      case SINGULAR_VALUES ->
          root(
              graph.power(graph.withArguments(node, arguments.toArray(Node[]::new)), 2),
              graph.expand(width(graph.ofRows(Op.ROW_MAXIMUM, node)), node.shape));
      default -> roundedFunction(node, a);
    };
  }

  /** acos t = 2 atan2(√(1 − t), √(1 + t)), and acosh t = 2 asinh √((t − 1)/2). */
  private Node roundedFunction(Node node, Node a) {
    Node width = width(node);
    return switch (node.function().kind()) {
      case ABS -> root(graph.power(a, 2), width);
      case ACOS ->
          graph.scale(
              2,
              graph.make(
                  Op.ATAN2,
                  a.shape,
                  root(graph.shift(1 + LEAST_SQUARED_ANGLE, graph.scale(-1, a)), width),
                  root(graph.shift(1 + LEAST_SQUARED_ANGLE, a), width)));
      case ACOSH ->
          graph.scale(
              2,
              graph.map(
                  Kind.ASINH,
                  root(graph.scale(0.5, graph.shift(LEAST_SQUARED_ANGLE - 1, a)), width)));
      default -> root(a, width);
    };
  }
}
