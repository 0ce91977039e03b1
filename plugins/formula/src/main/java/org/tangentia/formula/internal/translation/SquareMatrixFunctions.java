package org.tangentia.formula.internal.translation;

import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import org.tangentia.formula.internal.graph.Graph;
import org.tangentia.formula.internal.graph.Node;
import org.tangentia.formula.internal.graph.Op;
import org.tangentia.formula.internal.graph.ScalarFunction;
import org.tangentia.formula.internal.graph.ScalarFunction.Kind;
import org.tangentia.formula.internal.graph.Stacks;
import org.tangentia.spi.Shape;

/**
 * The inverse, determinants, decompositions and matrix functions. A complex matrix goes through its
 * real form.
 */
record SquareMatrixFunctions(
    Arithmetic arithmetic, RealAlgebra reals, Consumer<Value> mustBeHermitian) {
  void defineIn(Functions table) {
    defineForSquare(table, "inv", arithmetic::inverse);
    defineForSquare(table, "sym", arithmetic::hermitianPart);
    defineForSquare(table, "det", this::determinant);
    defineForSquare(table, "logdet", this::logDeterminant);
    defineForHermitian(table, "expm", a -> spectral(a, ScalarFunction.of(Kind.EXP)));
    defineForHermitian(table, "logm", a -> spectral(a, ScalarFunction.of(Kind.LOG)));
    defineForHermitian(table, "sqrtm", a -> spectral(a, ScalarFunction.power(0.5)));
    defineForHermitian(table, "chol", this::cholesky);
    defineForHermitian(table, "eig", a -> spectrum(a, this::eigenvalues));
    table.define(
        "svd",
        a ->
            spectrum(
                a.shape().rows() < a.shape().columns() ? arithmetic.adjoint(a) : a,
                this::singularValues));
  }

  private static void defineForSquare(Functions table, String name, UnaryOperator<Value> function) {
    table.define(name, a -> function.apply(a.requireSquare("the argument of " + name)));
  }

  private void defineForHermitian(Functions table, String name, UnaryOperator<Value> function) {
    defineForSquare(
        table,
        name,
        a -> {
          mustBeHermitian.accept(a);
          return function.apply(arithmetic.hermitianPart(a));
        });
  }

  private Real functional(Op op, Real a) {
    return reals.ofEachMatrix(
        a,
        Graph.SCALAR,
        (stacks, stack) -> reals.graph().make(op, new Shape(stacks.count(), 1), stack));
  }

  private Value determinant(Value a) {
    return a.isScalar()
        ? a
        : a.im() == null
            ? Value.of(functional(Op.DETERMINANT, a.re()))
            : arithmetic.exp(logDeterminant(a));
  }

  /** The real form has the determinant |det A|². */
  private Value logDeterminant(Value a) {
    if (a.im() == null) {
      return Value.of(functional(Op.LOG_DETERMINANT, a.re()));
    }
    Real form = arithmetic.realForm(a);
    return new Value(
        reals.scale(0.5, functional(Op.LOG_DETERMINANT, form)),
        functional(Op.DETERMINANT_PHASE, form));
  }

  private Value spectral(Value a, ScalarFunction f) {
    return arithmetic.matrixFunction(
        a,
        (stacks, stack) ->
            reals
                .graph()
                .make(Op.SPECTRAL, stack.shape, f, stack, stacks.decomposition(Op.EIGEN, stack)));
  }

  /**
   * The real form of a triangular factor is triangular only if real and imaginary parts alternate.
   */
  private Value cholesky(Value a) {
    BiFunction<Stacks, Node, Node> factor =
        (stacks, stack) -> reals.graph().make(Op.CHOLESKY, stack.shape, stack);
    if (a.im() == null) {
      return arithmetic.matrixFunction(a, factor);
    }
    int n = a.shape().rows();
    Shape twice = new Shape(2 * n, 2 * n);
    IntUnaryOperator apart = k -> k % 2 * n + k / 2;
    Real alternating =
        reals.select(
            arithmetic.realForm(a),
            twice,
            e -> apart.applyAsInt(e / (2 * n)) * 2 * n + apart.applyAsInt(e % (2 * n)));
    Real r = reals.ofEachMatrix(alternating, twice, factor);
    return new Value(
        reals.select(r, a.shape(), e -> 4 * n * (e / n) + 2 * (e % n)),
        reals.select(r, a.shape(), e -> 4 * n * (e / n) + 2 * n + 2 * (e % n)));
  }

  /** The real form has each value twice. Their mean has derivatives, though neither one has. */
  private Value spectrum(Value a, UnaryOperator<Real> ofReal) {
    return Value.of(
        a.im() == null
            ? ofReal.apply(a.re())
            : reals.scale(
                0.5,
                reals.place(
                    ofReal.apply(arithmetic.realForm(a)),
                    new Shape(a.shape().columns(), 1),
                    k -> k / 2)));
  }

  private Real eigenvalues(Real a) {
    return reals.ofEachMatrix(
        a,
        new Shape(a.shape().rows(), 1),
        (stacks, stack) -> stacks.spectrum(Op.EIGENVALUES, stack));
  }

  private Real singularValues(Real a) {
    int n = a.shape().columns();
    Shape column = new Shape(n, 1);
    return reals.select(
        reals.ofEachMatrix(
            a, column, (stacks, stack) -> stacks.spectrum(Op.SINGULAR_VALUES, stack)),
        column,
        k -> n - 1 - k);
  }
}
