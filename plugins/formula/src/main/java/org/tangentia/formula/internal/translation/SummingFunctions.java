package org.tangentia.formula.internal.translation;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.tangentia.formula.internal.graph.Graph;
import org.tangentia.formula.internal.graph.Op;
import org.tangentia.spi.Shape;

/** The functions that reduce a matrix to a number, or along one dimension to a row or a column. */
record SummingFunctions(Arithmetic arithmetic, RealAlgebra reals, Constants constants) {
  /** Stands for both dimensions. */
  private static final int ALL = 0;

  /** The third power of the reciprocal of this, which second derivatives have, is still finite. */
  private static final double LEAST_SCALE = 1e-100;

  void defineIn(Functions table) {
    table.define("sum", 1, 2, given -> sum(given.get(0), dimension(given)));
    table.define("mean", 1, 2, given -> mean(given.get(0), dimension(given)));
    table.define(
        "logsumexp",
        1,
        2,
        given ->
            ofLines(
                Op.LOG_SUM_EXP, given.get(0).real("the argument of logsumexp"), dimension(given)));
    table.define("max", 1, 3, given -> extremum(given, "max", 1));
    table.define("min", 1, 3, given -> extremum(given, "min", -1));
    table.define("norm", 1, 2, this::norm);
    table.define("vecnorm", 1, 3, this::vecnorm);
    table.define("dot", this::dot);
    table.define("trace", a -> a.requireSquare("the argument of trace").map(this::trace));
  }

  private int dimension(List<Value> given) {
    return given.size() == 1 ? ALL : constants.dimension(given.get(1));
  }

  private static Shape reduced(Shape shape, int dimension) {
    return new Shape(dimension == 2 ? shape.rows() : 1, dimension == 1 ? shape.columns() : 1);
  }

  private Value sum(Value a, int dimension) {
    return a.map(part -> reals.reduce(part, reduced(a.shape(), dimension)));
  }

  private Value mean(Value a, int dimension) {
    return arithmetic.scale(
        (double) reduced(a.shape(), dimension).size() / (double) a.shape().size(),
        sum(a, dimension));
  }

  private Value ofLines(Op op, Real a, int dimension) {
    return Value.of(
        dimension == 1
            ? reals.transpose(reals.ofEachRow(op, reals.transpose(a)))
            : reals.ofEachRow(
                op, dimension == 2 ? a : reals.reshapeByRows(a, new Shape(1, a.size()))));
  }

  /** The smallest entry is minus the largest of the negated ones, for the sign −1. */
  private Value extremum(List<Value> given, String name, double sign) {
    OperandException.require(
        IntStream.range(0, given.size())
            .allMatch(k -> given.get(k).isEmpty() == (k == 1 && given.size() == 3)),
        "write %1$s(A), %1$s(A, B), or %1$s(A, [], dimension)".formatted(name));
    IntFunction<Real> argument =
        k -> reals.scale(sign, given.get(k).real("an argument of " + name));
    return arithmetic.scale(
        sign,
        given.size() == 2
            ? Value.of(
                reals.entrywise(argument.apply(0), argument.apply(1), reals.graph()::maximum))
            : ofLines(
                Op.ROW_MAXIMUM,
                argument.apply(0),
                given.size() == 1 ? ALL : constants.dimension(given.get(2))));
  }

  private double exponent(List<Value> given) {
    double p = given.size() == 1 ? 2 : constants.number(given.get(1), "the p of a norm");
    OperandException.require(p >= 1, "the p of a norm must be at least 1");
    return p;
  }

  private Value norm(List<Value> given) {
    Value a = given.get(0);
    double p = exponent(given);
    OperandException.require(
        given.size() == 1 || p == 1 || a.isVector(),
        "for a matrix, write norm(A) for the Frobenius norm, norm(A, 1) for the sum of absolute values, or max(svd(A))");
    return a.re().node().op == Op.NUMBER ? Value.of(arithmetic.modulus(a)) : norm(a, p, ALL);
  }

  private Value vecnorm(List<Value> given) {
    Value a = given.get(0);
    return norm(
        a,
        exponent(given),
        given.size() == 3 ? constants.dimension(given.get(2)) : a.shape().rows() == 1 ? 2 : 1);
  }

  private Value norm(Value a, double p, int dimension) {
    Shape shape = reduced(a.shape(), dimension);
    if (p == 1) {
      return Value.of(reals.reduce(arithmetic.modulus(a), shape));
    }
    if (p == 2) {
      return Value.of(
          reals.power(
              reals.sum(
                  a.parts().stream()
                      .map(part -> reals.reduce(reals.power(part, 2), shape))
                      .toList()),
              0.5));
    }
    // The entries are divided by the largest, so that no power overflows. Their sum is then at
    // least 1, unless all are 0.
    Real moduli = arithmetic.modulus(a);
    Real largest = atLeast(LEAST_SCALE, ofLines(Op.ROW_MAXIMUM, moduli, dimension).re());
    Real total =
        reals.reduce(reals.power(reals.hadamard(moduli, reals.power(largest, -1)), p), shape);
    return Value.of(reals.hadamard(largest, reals.power(atLeast(0.5, total), 1 / p)));
  }

  private Real atLeast(double least, Real a) {
    return reals.entrywise(a, reals.number(least), reals.graph()::maximum);
  }

  /** The first argument is conjugated. */
  private Value dot(Value a, Value b) {
    Value other = a.isVector() && !a.shape().equals(b.shape()) ? b.map(reals::transpose) : b;
    OperandException.require(
        a.shape().equals(other.shape()),
        "dot needs one shape, not " + a.shape() + " and " + b.shape());
    return arithmetic.bilinear(arithmetic.conjugate(a), other, reals::dot);
  }

  /**
   * For a plain matrix, this is the inner product with the sparse identity, so only the diagonal is
   * ever computed.
   */
  private Real trace(Real a) {
    int n = a.shape().rows();
    return n == 1
        ? a
        : a.isPlain()
            ? reals.dot(Real.of(reals.graph().eye(n)), a)
            : reals.reduce(reals.select(a, new Shape(n, 1), i -> i * (n + 1)), Graph.SCALAR);
  }
}
