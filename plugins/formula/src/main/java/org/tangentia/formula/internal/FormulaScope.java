package org.tangentia.formula.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.formula.internal.autodiff.ForwardMode;
import org.tangentia.formula.internal.autodiff.ReverseMode;
import org.tangentia.formula.internal.eval.Evaluator;
import org.tangentia.formula.internal.eval.SparsePatterns;
import org.tangentia.formula.internal.graph.Graph;
import org.tangentia.formula.internal.graph.MatrixChains;
import org.tangentia.formula.internal.graph.Node;
import org.tangentia.formula.internal.graph.Op;
import org.tangentia.formula.internal.syntax.Lexer;
import org.tangentia.formula.internal.syntax.Parser;
import org.tangentia.spi.Blocks;
import org.tangentia.spi.Context;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Shape;

/**
 * What the objective and the constraint share for one formula: its graph and parser, the names that
 * it may use, and the values of its constants. It also maps between points of the manifold and the
 * variables, which are X and the named parts of a product.
 */
final class FormulaScope {
  /** The relative asymmetry that counts as rounding, which allows for data in single precision. */
  private static final double SYMMETRY_TOLERANCE = 1e-6;

  static final Setting<Map<String, DMatrix>> DATA =
      Setting.matrices("data", "the matrices and numbers that the formula names").optional();

  /** The variable for the whole point, unless a part of a product has this name. */
  private static final String POINT_NAME = "X";

  final Graph graph = new Graph();
  final MatrixChains chains = new MatrixChains(graph);
  final ForwardMode forwardMode = new ForwardMode(graph);
  final ReverseMode reverseMode = new ReverseMode(graph, chains, forwardMode);
  final Parser parser;
  final Evaluator constants;

  private final Manifold manifold;

  FormulaScope(Context context, Setting<String> text) {
    manifold = context.manifold();
    constants = new Evaluator(context);
    Map<String, Node> names = new TreeMap<>(Map.of("pi", graph.number(Math.PI)));
    Map<String, Shape> variables = new TreeMap<>(Map.of(POINT_NAME, manifold.shape()));
    manifold
        .blocks()
        .ifPresent(
            parts -> parts.allNames().forEach(name -> variables.put(name, parts.shape(name))));
    variables.forEach((name, shape) -> names.put(name, graph.make(Op.VARIABLE, shape, name)));
    context
        .find(DATA)
        .orElse(Map.of())
        .forEach(
            (name, matrix) -> {
              if (variables.containsKey(name) || !name.matches("[A-Za-z]\\w*")) {
                throw context.invalid(
                    DATA,
                    "cannot name a matrix '"
                        + name
                        + "': "
                        + (variables.containsKey(name)
                            ? "that is a variable"
                            : "a name is a letter followed by letters, digits and underscores"));
              }
              // W .* log(X) is computed only where W stores an entry, and 0 · ∞ would be NaN.
              names.put(name, graph.data(SparsePatterns.withoutStoredZeros(matrix)));
            });
    parser =
        new Parser(
            graph, new Lexer(context.get(text), cause -> context.invalid(text, cause)), names);
  }

  /**
   * Requires symmetric arguments for expm, logm and sqrtm. Symmetry depends on the manifold and the
   * data, so it is tested numerically at a random point.
   */
  void requireSymmetry() {
    parser.symmetricArguments.forEach(
        (node, error) -> {
          DMatrixRMaj a;
          try {
            a = at(manifold.randomPoint(new Random(1))).dense(node);
          } catch (NumericalException undefinedThere) {
            return;
          }
          if (Matrices.norm(Matrices.add(a, -1, Matrices.sym(a)))
              > SYMMETRY_TOLERANCE * Matrices.norm(a)) {
            throw error.get();
          }
        });
  }

  /** The parts of the point that the formula does not mention. */
  List<String> unusedParts() {
    return parser.usedNames.contains(POINT_NAME) && !isPart(POINT_NAME)
        ? List.of()
        : manifold
            .blocks()
            .map(parts -> NestedParts.unused(parts, parser.usedNames))
            .orElse(List.of());
  }

  private boolean isPart(String name) {
    return manifold.blocks().map(parts -> parts.allNames().contains(name)).orElse(false);
  }

  boolean isWholePoint(Node node) {
    return node.op == Op.VARIABLE && !isPart(node.attribute().toString());
  }

  /** The number of entries of a point. */
  int pointSize() {
    return Math.toIntExact(manifold.shape().size());
  }

  /** Returns the index in the point of the first entry of a variable. */
  int offset(Node variable) {
    if (isWholePoint(variable)) {
      return 0;
    }
    Blocks parts = manifold.blocks().orElseThrow();
    return parts.names().stream()
        .takeWhile(name -> !name.equals(variable.attribute()))
        .mapToInt(name -> (int) parts.shape(name).size())
        .sum();
  }

  private Function<Node, DMatrixRMaj> parts(DMatrixRMaj x) {
    return node ->
        isPart(node.attribute().toString())
            ? manifold.blocks().orElseThrow().get(x, node.attribute().toString())
            : x;
  }

  /** Returns the values of nodes at a point. */
  Evaluator at(DMatrixRMaj x) {
    return constants.withLeaves(parts(x));
  }

  /** Returns the values of nodes at a point and a direction P. */
  Evaluator along(Evaluator point, DMatrixRMaj p) {
    return point.withLeaves(parts(p));
  }

  /**
   * Joins the derivatives with respect to the variables into one matrix of the shape of the point.
   */
  DMatrixRMaj assemble(Map<String, Node> derivatives, Evaluator values) {
    Function<String, Optional<DMatrixRMaj>> derivativeBy =
        name -> Optional.ofNullable(derivatives.get(name)).map(values::dense);
    Optional<DMatrixRMaj> joined =
        manifold.blocks().map(parts -> NestedParts.sum(parts, derivativeBy));
    return Stream.of(
            isPart(POINT_NAME) ? Optional.<DMatrixRMaj>empty() : derivativeBy.apply(POINT_NAME),
            joined)
        .flatMap(Optional::stream)
        .reduce((a, b) -> Matrices.add(a, 1, b))
        .orElseGet(() -> zero(manifold.shape()));
  }

  private static DMatrixRMaj zero(Shape shape) {
    return new DMatrixRMaj(shape.rows(), shape.columns());
  }
}
