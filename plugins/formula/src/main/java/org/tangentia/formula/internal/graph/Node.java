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
 * A node of the expression graph: one operation with its arguments. A {@link Graph} creates each
 * distinct node once, so nodes are compared by identity.
 */
public final class Node {
  /** The level of a value that depends on the data alone. */
  public static final int CONSTANT = 0;

  /** The level of a value that depends on the point X. */
  static final int POINT = 1;

  /** The level of a value that also depends on a direction P. */
  static final int DIRECTION = 2;

  /** The level of a value that also depends on the step length α. */
  static final int STEP = 3;

  /**
   * The degree of an expression that is no polynomial, or one of a degree above 4. Up to 4, which
   * covers a squared quadratic residual, the line model is an exact Taylor polynomial.
   */
  public static final int NOT_POLYNOMIAL = 5;

  /** The order of creation, in which each node follows its arguments. */
  final int id;

  public final Op op;
  public final Shape shape;
  public final List<Node> arguments;

  /** What the operation needs beside its arguments: a number, a matrix, a name or a function. */
  private final Object attribute;

  /** What the value depends on, from {@link #CONSTANT} to {@link #STEP}. */
  public final int level;

  /** The number of nodes on the longest path to a leaf. */
  public final int depth;

  /** The degree as a polynomial in X, or {@link #NOT_POLYNOMIAL}. */
  public final int degree;

  /** An estimate of the stored entries if the value is sparse, and else −1. */
  final double nonzeros;

  Node(int id, Op op, Shape shape, Object attribute, List<Node> arguments) {
    this.id = id;
    this.op = op;
    this.shape = shape;
    this.attribute = attribute;
    this.arguments = arguments;
    level =
        op == Op.VARIABLE
            ? POINT
            : op == Op.DIRECTION
                ? DIRECTION
                : op == Op.STEP ? STEP : maxOverArguments(node -> node.level);
    depth = 1 + maxOverArguments(node -> node.depth);
    degree = Math.min(NOT_POLYNOMIAL, degree());
    nonzeros = estimateNonzeros();
  }

  private int maxOverArguments(ToIntFunction<Node> measure) {
    return arguments.stream().mapToInt(measure).max().orElse(0);
  }

  private int degree() {
    int highest = maxOverArguments(node -> node.degree);
    if (highest == 0 || op == Op.SUM || op.isLinear()) {
      return op == Op.VARIABLE ? 1 : highest;
    }
    if (op == Op.MAP && function().isWholePower()) {
      return (int) Math.min(NOT_POLYNOMIAL, highest * function().exponent());
    }
    return op.isBilinear() ? a().degree + b().degree : NOT_POLYNOMIAL;
  }

  private double estimateNonzeros() {
    boolean allSparse = !arguments.isEmpty() && arguments.stream().allMatch(Node::isSparse);
    return shape.size() == 1
        ? -1
        : switch (op) {
          case DATA -> attribute instanceof DMatrixSparseCSC sparse ? sparse.nz_length : -1;
          case IDENTITY -> shape.rows();
          case SCALE, TRANSPOSE -> a().nonzeros;
          case TIMES -> b().nonzeros;
          case MAP -> function().at(0) == 0 ? a().nonzeros : -1;
          case SUM -> allSparse ? a().nonzeros + b().nonzeros : -1;
          case PRODUCT ->
              allSparse
                  ? Math.min(
                      (double) shape.size(), a().nonzeros * b().nonzeros / a().shape.columns())
                  : -1;
          case HADAMARD -> a().isSparse() ? a().nonzeros : b().nonzeros;
          default -> -1;
        };
  }

  /** Returns the first argument. */
  public Node a() {
    return arguments.get(0);
  }

  /** Returns the second argument. */
  public Node b() {
    return arguments.get(1);
  }

  public Object attribute() {
    return attribute;
  }

  /** Returns the value of a NUMBER, or the factor of a SCALE. */
  public double number() {
    return (Double) attribute;
  }

  public ScalarFunction function() {
    return (ScalarFunction) attribute;
  }

  public boolean isSparse() {
    return nonzeros >= 0;
  }

  public boolean isScalar() {
    return shape.size() == 1;
  }

  /** Returns whether the value depends on X. */
  public boolean varies() {
    return degree > 0;
  }

  /** Returns the roots and all nodes that they depend on, each after its arguments. */
  public static List<Node> topologicalOrder(Collection<Node> roots) {
    Set<Node> seen = new HashSet<>(roots);
    for (Deque<Node> open = new ArrayDeque<>(seen); !open.isEmpty(); ) {
      open.pop().arguments.stream().filter(seen::add).forEach(open::push);
    }
    return seen.stream().sorted(Comparator.comparingInt(node -> node.id)).toList();
  }
}
