package org.tangentia.formula.internal.autodiff;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
 * weights.
 */
public record SumOfSquares(Graph graph, ReverseMode reverseMode, Evaluator constants) {
  /** Dense weights of a sparse residual are formed only up to this size, which is 32 MB. */
  private static final int MAX_FORMED_WEIGHTS = 1 << 22;

  /** The term ⟨weights, residual ∘ residual⟩. */
  private record Square(Node residual, Node weights) {}

  /** Returns the matrices √w ∘ r, if the cost is a constant plus the sum of their squares. */
  public Optional<List<Node>> residuals(Node cost) {
    try {
      return squares(cost).flatMap(this::weighted);
    } catch (NumericalException undefinedWeights) {
      return Optional.empty();
    }
  }

  private Optional<List<Square>> squares(Node cost) {
    Map<Node, List<Node>> adjoints = new HashMap<>(Map.of(cost, List.of(graph.number(1))));
    List<Square> squares = new ArrayList<>();
    List<Node> nodes = Node.topologicalOrder(List.of(cost));
    for (int k = nodes.size() - 1; k >= 0; k--) {
      Node node = nodes.get(k);
      List<Node> contributions = adjoints.get(node);
      if (contributions == null || !node.varies()) {
        continue;
      }
      Node g = graph.sum(contributions);
      if (isAffine(node)) {
        for (int i = 0; i < node.arguments.size(); i++) {
          if (node.arguments.get(i).varies()) {
            adjoints
                .computeIfAbsent(node.arguments.get(i), first -> new ArrayList<>())
                .add(reverseMode.pullback(node, i == 0, g));
          }
        }
      } else {
        Optional<Square> square = square(node, g);
        if (square.isEmpty()) {
          return Optional.empty();
        }
        squares.add(0, square.get());
      }
    }
    return Optional.of(squares);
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

  private Optional<List<Node>> weighted(List<Square> squares) {
    List<Node> residuals = new ArrayList<>();
    for (Square square : squares) {
      Optional<Node> root = root(square.weights(), square.residual().isSparse());
      if (root.isEmpty()) {
        return Optional.empty();
      }
      Node residual = graph.hadamard(root.get(), square.residual());
      if (residual.op != Op.SCALE || residual.number() != 0) {
        residuals.add(residual);
      }
    }
    return Optional.of(residuals);
  }

  /** Returns √w, if all weights are finite and not negative. A broadcast is not carried out. */
  private Optional<Node> root(Node w, boolean sparseResidual) {
    Node unscaled = Graph.unscaled(w);
    if (unscaled.op == Op.EXPAND) {
      Node repeated = w.op == Op.SCALE ? graph.scale(w.number(), unscaled.a()) : unscaled.a();
      return root(repeated, sparseResidual).map(root -> graph.expand(root, w.shape));
    }
    if (sparseResidual
        && !w.isSparse()
        && unscaled.op != Op.DATA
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
