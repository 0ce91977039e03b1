package org.tangentia.formula.internal.eval;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.jspecify.annotations.Nullable;
import org.tangentia.formula.internal.graph.Graph;
import org.tangentia.formula.internal.graph.Node;
import org.tangentia.formula.internal.graph.Op;
import org.tangentia.formula.internal.graph.ScalarFunction;
import org.tangentia.formula.internal.graph.Symmetry;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Operator;
import org.tangentia.spi.Shape;

/**
 * Computes the values of nodes on demand, and caches them. Evaluators form a chain with one layer
 * for each {@link Node#level}: the constants, a point, a direction and a step length. A value is
 * cached in the layer of its level, so a trial step reuses all that does not depend on α. Only the
 * layer of the constants is shared between threads.
 */
public final class Evaluator {
  private final Context context;
  private final @Nullable Evaluator parent;
  private final int level;
  private final Function<Node, DMatrixRMaj> inputs;
  private final Map<Node, DMatrix> cache = new HashMap<>();
  private final Map<Node, Operator> operators = new HashMap<>();

  public Evaluator(Context context) {
    this(
        context,
        null,
        node -> {
          throw new IllegalStateException(node.op + " is no constant");
        });
  }

  private Evaluator(
      Context context, @Nullable Evaluator parent, Function<Node, DMatrixRMaj> inputs) {
    this.context = context;
    this.parent = parent;
    this.level = parent == null ? Node.CONSTANT : parent.level + 1;
    this.inputs = inputs;
  }

  /** Returns the next layer, with the given values for its leaves. */
  public Evaluator withLeaves(Function<Node, DMatrixRMaj> leaves) {
    return new Evaluator(context, this, leaves);
  }

  /** Supplies a value that is already known, such as a product from the previous point. */
  public void put(Node node, DMatrix value) {
    cache.put(node, value);
  }

  public DMatrixRMaj dense(Node node) {
    return MatrixOps.dense(of(node));
  }

  DMatrixRMaj denseTranspose(Node a) {
    return a.op == Op.TRANSPOSE ? dense(a.a()) : MatrixOps.dense(MatrixOps.transpose(of(a)));
  }

  public double number(Node node) {
    return of(node).get(0, 0);
  }

  /** Returns the value of a node, which is sparse if the node is. */
  public DMatrix of(Node node) {
    return parent != null && node.level < level ? parent.of(node) : cached(node);
  }

  private synchronized DMatrix cached(Node node) {
    DMatrix value = cache.get(node);
    if (value == null) {
      value = compute(node);
      value = node.isSparse() ? value : MatrixOps.dense(value);
      cache.put(node, value);
    }
    return value;
  }

  /** Returns a constant, prepared for many products. */
  Operator operator(Node node) {
    if (parent != null) {
      return parent.operator(node);
    }
    synchronized (this) {
      DMatrix matrix = of(node);
      return operators.computeIfAbsent(
          node, first -> context.operator(matrix, Symmetry.isSymmetric(matrix)));
    }
  }

  private DMatrix compute(Node node) {
    Backend backend = context.backend();
    return switch (node.op) {
      case NUMBER -> MatrixOps.number(node.number());
      case DATA -> (DMatrix) node.attribute();
      case IDENTITY -> CommonOps_DSCC.identity(node.shape.rows());
      case VARIABLE, DIRECTION, STEP -> inputs.apply(node);
      case SUM -> sum(node);
      case SCALE -> MatrixOps.scale(node.number(), of(node.a()));
      case TIMES -> MatrixOps.scale(number(node.a()), of(node.b()));
      case TRANSPOSE -> MatrixOps.transpose(of(node.a()));
      case EXPAND -> MatrixOps.expand(dense(node.a()), node.shape);
      case REDUCE -> MatrixOps.reduce(of(node.a()), node.shape);
      case PRODUCT -> new MatrixProduct(this, backend).of(node.a(), node.b());
      case HADAMARD -> new HadamardProduct(this).of(node.a(), node.b());
      case DOT ->
          node.a().isSparse() || node.b().isSparse()
              ? MatrixOps.reduce(new HadamardProduct(this).of(node.a(), node.b()), Graph.SCALAR)
              : MatrixOps.number(Matrices.dot(dense(node.a()), dense(node.b())));
      case MAP -> map(node);
      case MAP_CHANGE -> mapChange(node.function(), dense(node.a()), dense(node.b()));
      case INVERSE -> backend.solve(dense(node.a()), CommonOps_DDRM.identity(node.shape.rows()));
      case DETERMINANT -> MatrixOps.number(Determinants.determinant(dense(node.a()), backend));
      case LOG_DETERMINANT ->
          MatrixOps.number(Determinants.logDeterminant(dense(node.a()), backend));
      case DETERMINANT_CHANGE ->
          MatrixOps.number(Determinants.determinantChange(dense(node.a()), backend));
      case LOG_SUM_EXP -> MatrixOps.number(LogSumExp.of(dense(node.a())));
      case LOG_SUM_EXP_CHANGE ->
          MatrixOps.number(LogSumExp.change(dense(node.a()), dense(node.b())));
      case EIGEN -> SpectralFunction.decompose(dense(node.a()), backend);
      case SPECTRAL -> new SpectralFunction(node.function(), backend).value(dense(node.b()));
      case SPECTRAL_DERIVATIVE ->
          new SpectralFunction(node.function(), backend)
              .firstDifference(dense(node.b()), dense(node.b()), dense(node.arguments.get(2)));
      case SPECTRAL_CHANGE ->
          new SpectralFunction(node.function(), backend)
              .firstDifference(dense(node.a()), dense(node.b()), dense(node.arguments.get(2)));
      case SPECTRAL_SECOND_DERIVATIVE ->
          new SpectralFunction(node.function(), backend)
              .secondDerivative(
                  dense(node.b()), dense(node.arguments.get(2)), dense(node.arguments.get(3)));
    };
  }

  private DMatrix sum(Node node) {
    if (node.isSparse()) {
      return CommonOps_DSCC.add(
          1, (DMatrixSparseCSC) of(node.a()), 1, (DMatrixSparseCSC) of(node.b()), null, null, null);
    }
    Node a = node.a();
    Node b = node.b();
    return Matrices.combine(
        a.op == Op.SCALE ? a.number() : 1,
        dense(Graph.unscaled(a)),
        b.op == Op.SCALE ? b.number() : 1,
        dense(Graph.unscaled(b)));
  }

  private DMatrix map(Node node) {
    ScalarFunction f = node.function();
    if (node.isSparse() && of(node.a()) instanceof DMatrixSparseCSC a) {
      return SparsePatterns.fill(a, (i, j, p) -> f.at(a.nz_values[p]));
    }
    DMatrixRMaj a = dense(node.a());
    return MatrixOps.tabulate(node.shape, k -> f.at(a.data[k]));
  }

  private static DMatrixRMaj mapChange(ScalarFunction f, DMatrixRMaj a, DMatrixRMaj h) {
    return MatrixOps.tabulate(Shape.of(a), k -> f.change(a.data[k], h.data[k]));
  }
}
