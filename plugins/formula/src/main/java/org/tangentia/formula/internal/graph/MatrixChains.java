package org.tangentia.formula.internal.graph;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tangentia.spi.Shape;

/**
 * Multiplies chains of matrices in the cheapest order, in which what the cost already needs is
 * free.
 */
public final class MatrixChains {
  private static final int LONGEST = 12;

  /** Constant products are computed once; a constant times X is often carried from step to step. */
  private static final double ONCE = 0.01;

  private static final double CARRIED = 0.5;

  private record Plan(double cost, int split, Shape shape, double entries, int level) {
    double stored() {
      return entries < 0 ? (double) shape.size() : entries;
    }
  }

  private final Graph graph;
  private final Map<List<Node>, Node> known = new HashMap<>();
  private final Map<Node, Node> ordered = new HashMap<>();
  private boolean learning;

  public MatrixChains(Graph graph) {
    this.graph = graph;
  }

  /** Returns the root with every chain under it reordered, and no product formed for its trace. */
  public Node order(Node root) {
    learning = true;
    Node result = rewrite(root);
    learning = false;
    return result;
  }

  private Node rewrite(Node node) {
    Node result = ordered.get(node);
    if (result == null) {
      if (node.op == Op.PRODUCT) {
        result = multiply(factors(node.arguments).stream().map(this::rewrite).toList());
      } else if (node.op == Op.DOT && (node.a().op == Op.EYE || node.b().op == Op.EYE)) {
        result = trace(node.a().op == Op.EYE ? node.b() : node.a(), 8);
      } else {
        result =
            graph.withArguments(
                node, node.arguments.stream().map(this::rewrite).toArray(Node[]::new));
      }
      ordered.put(node, result);
    }
    return result;
  }

  private Node trace(Node a, int budget) {
    if (budget > 0 && (a.op == Op.SUM || a.op == Op.SCALE || a.op == Op.TRANSPOSE)) {
      Node sum = graph.sum(a.arguments.stream().map(term -> trace(term, budget - 1)).toList());
      return a.op == Op.SCALE ? graph.scale(a.number(), sum) : sum;
    }
    if (a.op == Op.TIMES) {
      return graph.times(rewrite(a.a()), trace(a.b(), budget));
    }
    if (a.op != Op.PRODUCT) {
      return graph.dot(graph.eye(a.shape.rows()), rewrite(a));
    }
    List<Node> ring =
        factors(a.arguments).stream()
            .map(this::rewrite)
            .collect(Collectors.toCollection(ArrayList::new));
    List<Node> best = ring;
    int cut = 1;
    double least = Double.POSITIVE_INFINITY;
    for (int turn = 0; turn < ring.size(); turn++, Collections.rotate(ring, -1)) {
      Plan[][] plans = plan(ring);
      for (int k = 1; k < ring.size(); k++) {
        Plan left = plans[0][k];
        Plan right = plans[k][ring.size()];
        // Among equals, a lone factor leaves the other half in the form that the gradient needs.
        double cost =
            left.cost
                + right.cost
                + Math.min(left.stored(), right.stored())
                + (k == 1 && ring.get(0).op == Op.TRANSPOSE ? 0 : 0.5);
        if (cost < least) {
          least = cost;
          best = List.copyOf(ring);
          cut = k;
        }
      }
    }
    return graph.dot(
        graph.transpose(multiply(best.subList(0, cut))), multiply(best.subList(cut, best.size())));
  }

  /** Returns the product of some matrices, which may be products themselves. */
  public Node product(Node... given) {
    List<Node> bare = new ArrayList<>();
    Node factor = graph.number(1);
    for (Node a : given) {
      Node rest = a;
      for (;
          rest.op == Op.SCALE || rest.op == Op.TIMES;
          rest = rest.op == Op.SCALE ? rest.a() : rest.b()) {
        factor = graph.times(rest.op == Op.SCALE ? graph.number(rest.number()) : rest.a(), factor);
      }
      bare.add(rest);
    }
    return graph.times(factor, multiply(factors(bare)));
  }

  private List<Node> factors(List<Node> given) {
    List<Node> factors = new ArrayList<>(given);
    for (int i = 0; i < factors.size() && factors.size() < LONGEST; ) {
      Node a = factors.get(i);
      if (a.op == Op.PRODUCT || (a.op == Op.TRANSPOSE && a.a().op == Op.PRODUCT)) {
        factors.remove(i);
        factors.addAll(i, a.op == Op.PRODUCT ? a.arguments : transposed(a.a().arguments));
      } else {
        i++;
      }
    }
    return factors;
  }

  private List<Node> transposed(List<Node> factors) {
    return IntStream.range(0, factors.size())
        .mapToObj(i -> graph.transpose(factors.get(factors.size() - 1 - i)))
        .toList();
  }

  private Node multiply(List<Node> factors) {
    return build(factors, plan(factors), 0, factors.size());
  }

  private Node build(List<Node> factors, Plan[][] plans, int from, int to) {
    List<Node> part = List.copyOf(factors.subList(from, to));
    Node node = part.size() == 1 ? part.get(0) : known.get(part);
    if (node == null) {
      int split = plans[from][to].split;
      node = graph.product(build(factors, plans, from, split), build(factors, plans, split, to));
      if (learning) {
        known.putIfAbsent(part, node);
        known.putIfAbsent(transposed(part), graph.transpose(node));
      }
    }
    return node;
  }

  /** Entry [i][j] is the best plan for the factors from i up to j. */
  private Plan[][] plan(List<Node> factors) {
    int n = factors.size();
    Plan[][] plans = new Plan[n + 1][n + 1];
    for (int length = 1; length <= n; length++) {
      for (int i = 0, j = length; j <= n; i++, j++) {
        Node free = length == 1 ? factors.get(i) : known.get(factors.subList(i, j));
        if (free != null) {
          plans[i][j] = new Plan(0, i, free.shape, free.entries, free.level);
        }
        for (int k = i + 1; free == null && k < j; k++) {
          boolean carried =
              (j == k + 1 && factors.get(k).op == Op.VARIABLE && plans[i][k].level == Node.CONSTANT)
                  || (k == i + 1
                      && graph.transpose(factors.get(i)).op == Op.VARIABLE
                      && plans[k][j].level == Node.CONSTANT);
          Plan plan = join(plans[i][k], plans[k][j], k, carried);
          plans[i][j] = k == i + 1 || plan.cost < plans[i][j].cost ? plan : plans[i][j];
        }
      }
    }
    return plans;
  }

  private static Plan join(Plan a, Plan b, int split, boolean carried) {
    Shape shape = new Shape(a.shape.rows(), b.shape.columns());
    double work = a.stored() * b.stored() / a.shape.columns();
    double entries = a.entries < 0 || b.entries < 0 ? -1 : Math.min((double) shape.size(), work);
    int level = Math.max(a.level, b.level);
    work += entries < 0 ? (double) shape.size() : entries;
    return new Plan(
        a.cost + b.cost + work * (level == Node.CONSTANT ? ONCE : carried ? CARRIED : 1),
        split,
        shape,
        entries,
        level);
  }
}
