package org.tangentia.formula.internal.graph;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.ejml.data.DMatrixSparseCSC;
import org.tangentia.spi.Shape;

/**
 * One operation with its arguments. A {@link Graph} makes each once, so equal nodes are identical.
 */
public final class Node {
  /** What a value depends on: nothing, the point, a direction too, or a step length too. */
  public static final int CONSTANT = 0;

  static final int POINT = 1;
  static final int DIRECTION = 2;
  static final int STEP = 3;

  /** A degree from which on an expression is not treated as a polynomial. */
  public static final int NOT_POLYNOMIAL = 5;

  final int id;
  public final Op op;
  public final Shape shape;
  public final List<Node> arguments;
  private final Object attribute;
  public final int level;
  public final int depth;

  /** The degree in the point, at most {@link #NOT_POLYNOMIAL}. */
  public final int degree;

  /** An estimate of the stored entries if the value is sparse, and else −1. */
  final double entries;

  Node(int id, Op op, Shape shape, Object attribute, List<Node> arguments) {
    this.id = id;
    this.op = op;
    this.shape = shape;
    this.attribute = attribute;
    this.arguments = arguments;
    level =
        op == Op.VARIABLE
            ? POINT
            : op == Op.DIRECTION ? DIRECTION : op == Op.STEP ? STEP : most(node -> node.level);
    depth = 1 + most(node -> node.depth);
    degree = Math.min(NOT_POLYNOMIAL, degree());
    entries = entries();
  }

  private int most(ToIntFunction<Node> measure) {
    return arguments.stream().mapToInt(measure).max().orElse(0);
  }

  private int degree() {
    int highest = most(node -> node.degree);
    if (highest == 0 || op == Op.SUM || op.isLinear()) {
      return op == Op.VARIABLE ? 1 : highest;
    }
    if (op == Op.MAP && function().isWholePower()) {
      return (int) Math.min(NOT_POLYNOMIAL, highest * function().exponent());
    }
    return op.isBilinear() ? a().degree + b().degree : NOT_POLYNOMIAL;
  }

  private double entries() {
    boolean both = !arguments.isEmpty() && arguments.stream().allMatch(Node::isSparse);
    return shape.size() == 1
        ? -1
        : switch (op) {
          case DATA -> attribute instanceof DMatrixSparseCSC sparse ? sparse.nz_length : -1;
          case EYE -> shape.rows();
          case SCALE, TRANSPOSE -> a().entries;
          case TIMES -> b().entries;
          case MAP -> function().at(0) == 0 ? a().entries : -1;
          case SUM -> both ? a().entries + b().entries : -1;
          case PRODUCT ->
              both
                  ? Math.min((double) shape.size(), a().entries * b().entries / a().shape.columns())
                  : -1;
          case HADAMARD -> a().isSparse() ? a().entries : b().entries;
          default -> -1;
        };
  }

  public Node a() {
    return arguments.get(0);
  }

  public Node b() {
    return arguments.get(1);
  }

  public Object attribute() {
    return attribute;
  }

  public double number() {
    return (Double) attribute;
  }

  public ScalarFunction function() {
    return (ScalarFunction) attribute;
  }

  public boolean isSparse() {
    return entries >= 0;
  }

  public boolean isScalar() {
    return shape.size() == 1;
  }

  public boolean varies() {
    return degree > 0;
  }

  /** Returns the nodes that some roots need, each after its arguments. */
  public static List<Node> topologicalOrder(Collection<Node> roots) {
    Set<Node> seen = new HashSet<>(roots);
    for (Deque<Node> open = new ArrayDeque<>(seen); !open.isEmpty(); ) {
      open.pop().arguments.stream().filter(seen::add).forEach(open::push);
    }
    return seen.stream().sorted(Comparator.comparingInt(node -> node.id)).toList();
  }
}
