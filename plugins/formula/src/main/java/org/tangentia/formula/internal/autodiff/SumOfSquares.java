package org.tangentia.formula.internal.autodiff;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.tangentia.formula.internal.eval.Evaluator;
import org.tangentia.formula.internal.graph.Graph;
import org.tangentia.formula.internal.graph.Node;
import org.tangentia.formula.internal.graph.Op;
import org.tangentia.formula.internal.graph.ScalarFunction;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Shape;

/**
 * Recognizes a cost that is a constant plus Σ ⟨w, r ∘ r⟩ with constant weights w ≥ 0. Such a cost
 * is linear in its squares, so reverse mode carries constant adjoints down to them. These are the
 * weights. A sum of such squares may also be the argument of a {@link RobustLosses robust loss}.
 */
public record SumOfSquares(Graph graph, ReverseMode reverseMode, Evaluator constants) {
  /** Dense weights of a sparse residual are formed only up to this size, which is 32 MB. */
  private static final int MAX_FORMED_WEIGHTS = 1 << 22;

  /** The term ⟨weights, residual ∘ residual⟩. */
  private record Square(Node residual, Node weights) {}

  /** Returns the matrices √w ∘ r, if the cost is a constant plus the sum of their squares. */
  public Optional<List<Node>> residuals(Node cost) {
    try {
      return residuals(cost, graph.number(1), Optional.empty());
    } catch (NumericalException undefinedWeights) {
      return Optional.empty();
    }
  }

  /**
   * Returns the residuals of ⟨seed, root⟩.
   *
   * @param loss the robust loss whose argument the root is
   */
  private Optional<List<Node>> residuals(Node root, Node seed, Optional<Node> loss) {
    if (loss.isPresent() && hasOffset(root, new HashSet<>())) {
      return Optional.empty();
    }
    Map<Node, Node> weights = adjoints(root, seed);
    Optional<Map<Node, Node>> robust =
        loss.map(node -> adjoints(root, graph.hadamard(seed, new RobustLosses(graph).ratio(node))));
    List<Node> residuals = new ArrayList<>();
    for (Node node : Node.inOrder(weights.keySet())) {
      Node g = Objects.requireNonNull(weights.get(node));
      Optional<List<Node>> found =
          RobustLosses.isLoss(node) && loss.isEmpty() && !node.isSparse()
              ? root(g, false).flatMap(valid -> residuals(node.a(), g, Optional.of(node)))
              : square(node, g)
                  .filter(square -> loss.isEmpty() || node.op != Op.PRODUCT || node.isScalar())
                  .flatMap(
                      square ->
                          weighted(
                              square,
                              robust.flatMap(
                                  varying ->
                                      square(node, Objects.requireNonNull(varying.get(node))))));
      if (found.isEmpty()) {
        return found;
      }
      residuals.addAll(found.get());
    }
    return Optional.of(residuals);
  }

  /** Returns the adjoints of the first nodes below the root that are not affine. */
  private Map<Node, Node> adjoints(Node root, Node seed) {
    return reverseMode.adjoints(Map.of(root, seed), node -> !isAffine(node));
  }

  /** Whether a constant is added on the way from the squares to this node. */
  private static boolean hasOffset(Node node, Set<Node> seen) {
    return isAffine(node)
        && seen.add(node)
        && node.arguments.stream()
            .anyMatch(
                argument -> argument.varies() ? hasOffset(argument, seen) : node.op == Op.SUM);
  }

  private static boolean isAffine(Node node) {
    return node.op == Op.SUM
        || node.op.isLinear()
        || (node.op.isBilinear() && node.a().varies() != node.b().varies());
  }

  /** Returns ⟨g, node⟩ as a weighted square, if it is one. */
  private Optional<Square> square(Node node, Node g) {
    return switch (node.op) {
      case MAP ->
          Optional.of(new Square(node.a(), g))
              .filter(square -> node.function().equals(ScalarFunction.power(2)));
      case DOT, HADAMARD, TIMES -> pair(node.a(), node.b(), g);
      case ROW_PRODUCT ->
          node.a().equals(node.b()) && node.shape.columns() == 1
              ? pair(node.a(), node.b(), g)
              : Optional.empty();
      case PRODUCT -> {
        // ⟨G, AᵀB⟩ for a diagonal G weighs the columns of A ∘ B.
        Shape row = new Shape(1, node.shape.columns());
        yield graph.transpose(node.a()).shape.equals(node.b().shape) && isDiagonal(g)
            ? pair(graph.transpose(node.a()), node.b(), graph.reduce(g, row))
            : Optional.empty();
      }
      default -> Optional.empty();
    };
  }

  /** Returns ⟨g, a ∘ b⟩ as a weighted square, if one factor is the other times a constant. */
  private Optional<Square> pair(Node a, Node b, Node g) {
    return multiple(a, b)
        .or(() -> multiple(b, a))
        .map(w -> new Square(w.residual(), graph.hadamard(graph.expand(g, a.shape), w.weights())));
  }

  /** Returns r and the constant w for which a = w ∘ r, if there is one. */
  private Optional<Square> multiple(Node a, Node r) {
    Optional<Node> factor = Optional.empty();
    if (a.equals(r)) {
      factor = Optional.of(graph.number(1));
    } else if ((a.op == Op.HADAMARD || a.op == Op.TIMES)
        && a.shape.equals(r.shape)
        && a.arguments.contains(r)) {
      factor = a.arguments.stream().filter(argument -> !argument.varies()).findFirst();
    }
    return factor.map(w -> new Square(r, graph.expand(w, r.shape)));
  }

  private boolean isDiagonal(Node g) {
    if (!g.isSparse()) {
      return g.isScalar();
    }
    DMatrixSparseCSC a = (DMatrixSparseCSC) constants.of(g);
    for (int j = 0; j < a.numCols; j++) {
      for (int p = a.col_idx[j]; p < a.col_idx[j + 1]; p++) {
        if (a.nz_rows[p] != j) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * Returns the residual of a square, or none if its weight is 0.
   *
   * @param robust the same square, with the weights that a robust loss has reduced
   */
  private Optional<List<Node>> weighted(Square square, Optional<Square> robust) {
    return root(square.weights(), square.residual().isSparse())
        .map(root -> robust.map(reduced -> robustRoot(root, reduced.weights())).orElse(root))
        .map(root -> graph.hadamard(root, square.residual()))
        .map(
            residual ->
                residual.op == Op.SCALE && residual.number() == 0 ? List.of() : List.of(residual));
  }

  /** Returns the root of weights that vary. Where they are always 0, its derivative is 0 too. */
  private Node robustRoot(Node constantRoot, Node weights) {
    Node isUsed = graph.map(ScalarFunction.Kind.SIGN, constantRoot);
    Node isUnused = graph.shift(1, graph.scale(-1, isUsed));
    return graph.hadamard(isUsed, graph.power(graph.sum(weights, isUnused), 0.5));
  }

  /** Returns √w, if all weights are finite and not negative. A broadcast is not carried out. */
  private Optional<Node> root(Node w, boolean sparseResidual) {
    if (w.op == Op.EXPAND) {
      return root(w.a(), sparseResidual).map(root -> graph.expand(root, w.shape));
    }
    if (sparseResidual
        && !w.isSparse()
        && w.unscaled().op != Op.DATA
        && w.shape.size() > MAX_FORMED_WEIGHTS) {
      return Optional.empty();
    }
    DMatrix value = constants.of(w);
    boolean valid =
        (value instanceof DMatrixSparseCSC sparse
                ? Arrays.stream(sparse.nz_values, 0, sparse.nz_length)
                : Arrays.stream(((DMatrixRMaj) value).data, 0, (int) w.shape.size()))
            .allMatch(weight -> weight >= 0 && Double.isFinite(weight));
    return valid
        ? Optional.of(graph.map(ScalarFunction.power(0.5), w.isScalar() ? graph.data(value) : w))
        : Optional.empty();
  }

  /** Returns the Gauss–Newton product Σ 2JᵀJP for each variable, by name. */
  public Map<String, Node> gaussNewton(List<Node> residuals) {
    Map<Node, Node> seeds = new LinkedHashMap<>();
    residuals.forEach(
        r -> seeds.merge(r, graph.scale(2, reverseMode.forwardMode().of(r)), graph::sum));
    return reverseMode.of(seeds);
  }
}
