package org.tangentia.formula.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.formula.internal.autodiff.ForwardMode;
import org.tangentia.formula.internal.autodiff.ReverseMode;
import org.tangentia.formula.internal.eval.Evaluator;
import org.tangentia.formula.internal.eval.SparsePatterns;
import org.tangentia.formula.internal.fusion.Schedule;
import org.tangentia.formula.internal.graph.Graph;
import org.tangentia.formula.internal.graph.MatrixChains;
import org.tangentia.formula.internal.graph.Node;
import org.tangentia.formula.internal.graph.Op;
import org.tangentia.formula.internal.syntax.Formula;
import org.tangentia.formula.internal.syntax.Lexer;
import org.tangentia.formula.internal.syntax.Parser;
import org.tangentia.formula.internal.syntax.Printer;
import org.tangentia.formula.internal.translation.Names;
import org.tangentia.formula.internal.translation.Translator;
import org.tangentia.spi.Context;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.MatrixStack;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Shape;

/**
 * What the objective and the constraint share for one formula: its syntax tree and graph, the names
 * that it may use, and the values of its constants. It also maps between points of the manifold and
 * the variables, which are X and the named parts of a product.
 */
final class FormulaScope {

  /** An error in a formula from Java quotes so many characters of the faulty part. */
  private static final int QUOTED_LENGTH = 100;

  static final Setting<BuiltFormula> EXPRESSION =
      Setting.object(
              "expression",
              BuiltFormula.class,
              "set by the class Expression, in whose formulas no text is parsed")
          .optional();

  static final Setting<Map<String, DMatrix>> DATA =
      Setting.matrices("data", "the matrices and numbers that the formula names").optional();

  /** The variable for the whole point, unless a part of a product has this name. */
  private static final String POINT_NAME = "X";

  final Graph graph = new Graph();
  final MatrixChains chains = new MatrixChains(graph);
  final ForwardMode forwardMode = new ForwardMode(graph);
  final ReverseMode reverseMode = new ReverseMode(graph, chains, forwardMode);
  final Formula formula;
  final Translator translator;
  final Evaluator constants;

  final Manifold manifold;
  private final Names names = new Names();
  private final Function<String, InputException> refusal;

  /** Reads the cost or, if {@code isRelation}, the constraint that a setting holds. */
  FormulaScope(Context context, Setting<String> text, boolean isRelation) {
    this(context, context.manifold(), text, isRelation);
  }

  /** Reads a formula in the points of the given manifold. */
  FormulaScope(Context context, Manifold manifold, Setting<String> text, boolean isRelation) {
    this.manifold = manifold;
    refusal = cause -> context.invalid(text, cause);
    constants = new Evaluator(context);
    names.add("pi", graph.number(Math.PI), 0, null);
    Map<String, Shape> variables = new TreeMap<>(Map.of(POINT_NAME, manifold.shape()));
    manifold
        .blocks()
        .ifPresent(
            parts -> parts.allNames().forEach(name -> variables.put(name, parts.shape(name))));
    variables.forEach(
        (name, shape) ->
            names.add(
                name,
                variable(name, shape),
                manifold.stackSize(isPart(name) ? name : "").orElse(0),
                isPart(name) ? manifold.part(name).orElse(null) : manifold));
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
              names.add(
                  name,
                  graph.data(SparsePatterns.withoutStoredZeros(matrix)),
                  matrix instanceof MatrixStack stack ? stack.count() : 0,
                  null);
            });
    // A text that was given later replaces the expression.
    Optional<BuiltFormula> built =
        context.find(EXPRESSION).filter(given -> given.text().equals(context.get(text)));
    if (built.isPresent()) {
      formula = built.get().formula();
      translator =
          new Translator(
              graph,
              constants,
              names,
              (node, cause) ->
                  context.invalid(
                      text,
                      "has a fault in "
                          + Printer.print(List.of(node), QUOTED_LENGTH)
                          + ": "
                          + cause));
    } else {
      Lexer tokens = new Lexer(context.get(text), refusal);
      formula = new Parser(tokens).formula(isRelation);
      translator = new Translator(graph, constants, names, tokens::error);
    }
  }

  private Node variable(String name, Shape shape) {
    return graph.make(Op.VARIABLE, shape, name);
  }

  /** Returns the variable with a name. */
  Node variable(String name) {
    return variable(
        name, isPart(name) ? manifold.blocks().orElseThrow().shape(name) : manifold.shape());
  }

  /**
   * Refuses a result that needs too large a matrix. Then tests the translator's conditions, such as
   * the symmetry of an argument, at a random point.
   */
  void check(Node result) {
    Shape large = Schedule.oversized(result, Runtime.getRuntime().maxMemory()).orElse(null);
    if (large != null) {
      throw refusal.apply(
          "needs a dense "
              + large
              + " matrix, which "
              + (large.size() >= Integer.MAX_VALUE
                  ? "has more than 2 billion entries"
                  : "does not fit in the heap; raise that with -Xmx"));
    }
    if (translator.hasConditions()) {
      Evaluator point = at(manifold.randomPoint(new Random(1)));
      translator.checkConditions(node -> point.dense(new MatrixChains(graph).order(node)));
    }
  }

  /**
   * Returns something that is built at its first use. That adds nodes to the graph, so one thread
   * at a time does it.
   */
  <T> Supplier<T> builtOnDemand(Supplier<T> builder) {
    List<T> built = new ArrayList<>();
    return () -> {
      synchronized (graph) {
        if (built.isEmpty()) {
          built.add(builder.get());
        }
        return built.get(0);
      }
    };
  }

  /** The parts of the point that the formula does not mention. */
  List<String> unusedParts() {
    return names.used().contains(POINT_NAME) && !isPart(POINT_NAME)
        ? List.of()
        : manifold.blocks().map(parts -> NestedParts.unused(parts, names.used())).orElse(List.of());
  }

  private boolean isPart(String name) {
    return manifold.blocks().map(parts -> parts.allNames().contains(name)).orElse(false);
  }

  boolean isWholePoint(Node node) {
    return (node.op == Op.VARIABLE || node.op == Op.DIRECTION)
        && !isPart(node.attribute().toString());
  }

  /** The number of entries of a point. */
  int pointSize() {
    return Math.toIntExact(manifold.shape().size());
  }

  /** Returns the index in the point of the first entry of a variable or its direction. */
  int offset(Node variable) {
    if (isWholePoint(variable)) {
      return 0;
    }
    return manifold.blocks().orElseThrow().offset(variable.attribute().toString());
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

  /** Returns the values of nodes at a point, given those of the parameters. */
  Evaluator at(DMatrixRMaj x, Map<Node, DMatrixRMaj> parameters) {
    Function<Node, DMatrixRMaj> variables = parts(x);
    return constants.withLeaves(
        node ->
            node.op == Op.PARAMETER
                ? Objects.requireNonNull(parameters.get(node))
                : variables.apply(node));
  }

  /**
   * Returns the linear map at a point that takes a direction to some nodes, one for each variable.
   */
  UnaryOperator<DMatrixRMaj> product(Map<String, Node> nodes, Evaluator point) {
    return u -> assemble(nodes, along(point, u).computingTogether(List.copyOf(nodes.values())));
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
