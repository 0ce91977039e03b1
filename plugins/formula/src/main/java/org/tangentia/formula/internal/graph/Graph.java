package org.tangentia.formula.internal.graph;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import org.ejml.data.DMatrix;
import org.tangentia.spi.Shape;

/**
 * Creates the nodes of an expression graph. Equal subexpressions become one node (hash consing),
 * and algebraic simplifications apply as nodes are made. The caller has checked the shapes.
 */
public final class Graph {
  public static final Shape SCALAR = new Shape(1, 1);

  private record Key(Op op, Shape shape, Object attribute, List<Node> arguments) {}

  private final Map<Key, Node> nodes = new HashMap<>();
  private final Map<Node, Boolean> symmetric = new HashMap<>();

  /** Returns the one node with this operation, attribute and arguments, without simplifying it. */
  public Node make(Op op, Shape shape, Object attribute, Node... arguments) {
    List<Node> list = List.of(arguments);
    return nodes.computeIfAbsent(
        new Key(op, shape, attribute, list),
        key -> new Node(nodes.size(), op, shape, attribute, list));
  }

  public Node make(Op op, Shape shape, Node... arguments) {
    return make(op, shape, "", arguments);
  }

  /** Returns a node's operation on other arguments of the same shapes. */
  public Node withArguments(Node node, Node... arguments) {
    return switch (node.op) {
      case SUM -> sum(arguments[0], arguments[1]);
      case SCALE -> scale(node.number(), arguments[0]);
      case TRANSPOSE -> transpose(arguments[0]);
      case REDUCE -> reduce(arguments[0], node.shape);
      case TIMES -> times(arguments[0], arguments[1]);
      case PRODUCT -> product(arguments[0], arguments[1]);
      case HADAMARD -> hadamard(arguments[0], arguments[1]);
      case DOT -> dot(arguments[0], arguments[1]);
      default -> make(node.op, node.shape, node.attribute(), arguments);
    };
  }

  public Node number(double value) {
    return make(Op.NUMBER, SCALAR, value);
  }

  public Node data(DMatrix matrix) {
    return Shape.of(matrix).size() == 1
        ? number(matrix.get(0, 0))
        : make(Op.DATA, Shape.of(matrix), matrix);
  }

  public Node eye(int n) {
    return n == 1 ? number(1) : make(Op.IDENTITY, new Shape(n, n));
  }

  public Node direction(Shape shape, String name) {
    return make(Op.DIRECTION, shape, name);
  }

  private static double factor(Node a) {
    return a.op == Op.SCALE ? a.number() : 1;
  }

  /** Returns a node without its constant factor. */
  public static Node unscaled(Node a) {
    return a.op == Op.SCALE ? a.a() : a;
  }

  /** Orders the arguments by id, so that a ∘ b and b ∘ a become one node. */
  private Node commutative(Op op, Shape shape, Node a, Node b) {
    return a.id <= b.id ? make(op, shape, a, b) : make(op, shape, b, a);
  }

  public Node sum(Node a, Node b) {
    if (a.op == Op.NUMBER && b.op == Op.NUMBER) {
      return number(a.number() + b.number());
    }
    return unscaled(a).equals(unscaled(b))
        ? scale(factor(a) + factor(b), unscaled(a))
        : commutative(Op.SUM, a.shape, a, b);
  }

  /**
   * Adds the terms as a balanced tree, so that the depth grows only with the logarithm of their
   * number.
   */
  public Node sum(List<Node> terms) {
    int half = terms.size() / 2;
    return half == 0
        ? terms.get(0)
        : sum(sum(terms.subList(0, half)), sum(terms.subList(half, terms.size())));
  }

  public Node difference(Node a, Node b) {
    return sum(a, scale(-1, b));
  }

  public Node scale(double c, Node a) {
    if (a.op == Op.NUMBER) {
      return number(c * a.number());
    }
    return c * factor(a) == 1 ? unscaled(a) : make(Op.SCALE, a.shape, c * factor(a), unscaled(a));
  }

  public Node transpose(Node a) {
    if (a.isScalar()
        || a.op == Op.IDENTITY
        || (a.op == Op.DATA
            && symmetric.computeIfAbsent(
                a, data -> Symmetry.isSymmetric((DMatrix) data.attribute())))) {
      return a;
    }
    return switch (a.op) {
      case TRANSPOSE -> a.a();
      case SCALE -> scale(a.number(), transpose(a.a()));
      default -> make(Op.TRANSPOSE, new Shape(a.shape.columns(), a.shape.rows()), a);
    };
  }

  public Node sym(Node a) {
    return scale(0.5, sum(a, transpose(a)));
  }

  public Node expand(Node a, Shape shape) {
    return a.shape.equals(shape) ? a : make(Op.EXPAND, shape, a);
  }

  public Node reduce(Node a, Shape shape) {
    if (a.shape.equals(shape)) {
      return a;
    }
    if (shape.size() == 1 && a.op == Op.HADAMARD) {
      return dot(a.a(), a.b());
    }
    if (shape.size() == 1 && a.op == Op.MAP && a.function().equals(ScalarFunction.power(2))) {
      return dot(a.a(), a.a());
    }
    return a.op == Op.SCALE ? scale(a.number(), reduce(a.a(), shape)) : make(Op.REDUCE, shape, a);
  }

  /** Moves constant factors out of a bilinear operation: (αa) ∘ (βb) = αβ(a ∘ b). */
  private Node factorOutScales(Node a, Node b, BinaryOperator<Node> op) {
    return scale(factor(a) * factor(b), op.apply(unscaled(a), unscaled(b)));
  }

  public Node times(Node number, Node a) {
    if (number.op == Op.NUMBER || a.op == Op.NUMBER) {
      return number.op == Op.NUMBER ? scale(number.number(), a) : scale(a.number(), number);
    }
    return factorOutScales(number, a, (s, m) -> make(Op.TIMES, m.shape, s, m));
  }

  private static boolean isBroadcastNumber(Node a) {
    return a.op == Op.EXPAND && a.a().isScalar();
  }

  public Node hadamard(Node a, Node b) {
    if (isBroadcastNumber(a) || isBroadcastNumber(b) || a.isScalar()) {
      return isBroadcastNumber(b) ? times(b.a(), a) : times(a.isScalar() ? a : a.a(), b);
    }
    return factorOutScales(a, b, (left, right) -> commutative(Op.HADAMARD, a.shape, left, right));
  }

  public Node dot(Node a, Node b) {
    return factorOutScales(
        a,
        b,
        (left, right) ->
            left.op == Op.TRANSPOSE && right.op == Op.TRANSPOSE
                ? dot(left.a(), right.a())
                : commutative(Op.DOT, SCALAR, left, right));
  }

  /**
   * Returns the matrix product. XᵀA with a constant A becomes (AᵀX)ᵀ, because the line model
   * carries products of that form to the next point.
   */
  public Node product(Node a, Node b) {
    return factorOutScales(
        a,
        b,
        (left, right) -> {
          if (left.op == Op.IDENTITY || right.op == Op.IDENTITY) {
            return left.op == Op.IDENTITY ? right : left;
          }
          if (left.isScalar() || right.isScalar()) {
            return left.isScalar() ? times(left, right) : times(right, left);
          }
          if (left.op == Op.TIMES || right.op == Op.TIMES) {
            return left.op == Op.TIMES
                ? times(left.a(), product(left.b(), right))
                : times(right.a(), product(left, right.b()));
          }
          if (left.op == Op.TRANSPOSE
              && left.a().op == Op.VARIABLE
              && right.level == Node.CONSTANT) {
            return transpose(product(transpose(right), left.a()));
          }
          return make(Op.PRODUCT, new Shape(left.shape.rows(), right.shape.columns()), left, right);
        });
  }

  public Node map(ScalarFunction f, Node a) {
    if (a.op == Op.NUMBER) {
      return number(f.at(a.number()));
    }
    if (f.equals(ScalarFunction.power(1)) || f.equals(ScalarFunction.power(0))) {
      return f.exponent() == 1 ? a : expand(number(1), a.shape);
    }
    // Even powers of abs and norm are simplified, because they are smooth at 0 and those functions
    // are not.
    Node base = unscaled(a);
    if (f.isWholePower() && f.exponent() % 2 == 0 && base.op == Op.MAP) {
      if (base.function().kind() == ScalarFunction.Kind.ABS) {
        return map(f, scale(factor(a), base.a()));
      }
      if (base.function().equals(ScalarFunction.power(0.5))
          && base.a().op == Op.DOT
          && base.a().a().equals(base.a().b())) {
        return map(ScalarFunction.power(f.exponent() / 2), scale(factor(a) * factor(a), base.a()));
      }
    }
    return make(Op.MAP, a.shape, f, a);
  }

  public Node map(ScalarFunction.Kind kind, Node a) {
    return map(ScalarFunction.of(kind), a);
  }

  public Node norm(Node a) {
    // Unlike dot, this keeps a constant factor inside the inner product, so that map still
    // recognizes norm(cA)^2 as a squared norm.
    return a.op == Op.NUMBER
        ? number(Math.abs(a.number()))
        : map(ScalarFunction.power(0.5), a.op == Op.SCALE ? make(Op.DOT, SCALAR, a, a) : dot(a, a));
  }

  public Node inverse(Node a) {
    return a.isScalar() ? map(ScalarFunction.power(-1), a) : make(Op.INVERSE, a.shape, a);
  }

  public Node eigen(Node a) {
    return make(Op.EIGEN, new Shape(a.shape.rows() + 1, a.shape.rows()), a);
  }
}
