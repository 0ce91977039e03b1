package org.tangentia.formula.internal.translation;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.tangentia.spi.Shape;

/** The functions that make matrices, or arrange the entries of others. */
record ArrangingFunctions(Arithmetic arithmetic, RealAlgebra reals, Constants constants) {
  void defineIn(Functions table) {
    table.define("eye", n -> Value.of(Real.of(reals.graph().eye(constants.size(n)))));
    table.define("ones", (m, n) -> Value.of(reals.filled(1, shape(m, n))));
    table.define("zeros", (m, n) -> Value.of(reals.filled(0, shape(m, n))));
    table.define(
        "size",
        (a, axis) ->
            arithmetic.number(
                constants.dimension(axis) == 1 ? a.shape().rows() : a.shape().columns()));
    table.define("numel", a -> arithmetic.number((double) a.shape().size()));
    table.define(
        "diag", a -> (a.isVector() ? a : a.requireSquare("a matrix in diag")).map(this::diag));
    table.define("reshape", 3, 3, given -> reshape(given.get(0), given.get(1), given.get(2)));
    table.define("tril", 1, 2, given -> triangle(given, 1));
    table.define("triu", 1, 2, given -> triangle(given, -1));
    table.define("kron", (a, b) -> arithmetic.bilinear(a, b, this::kron));
    table.define("cross", this::cross);
  }

  private Shape shape(Value rows, Value columns) {
    return new Shape(constants.size(rows), constants.size(columns));
  }

  /**
   * Makes a diagonal matrix of a vector, or a column of a diagonal. For a plain matrix, both are
   * entrywise products with the sparse identity, so only the diagonal is ever computed.
   */
  private Real diag(Real a) {
    int n = Math.max(a.shape().rows(), a.shape().columns());
    Shape square = new Shape(n, n);
    boolean isVector = a.shape().size() == n;
    if (!a.isPlain()) {
      return isVector
          ? reals.place(a, square, i -> i * (n + 1))
          : reals.select(a, new Shape(n, 1), i -> i * (n + 1));
    }
    Real diagonal = reals.hadamard(Real.of(reals.graph().eye(n)), a);
    return isVector ? diagonal : reals.reduce(diagonal, new Shape(n, 1));
  }

  /** Keeps the order by columns. One size may be [], and then follows from the other. */
  private Value reshape(Value a, Value rows, Value columns) {
    UnaryOperator<Value> rest =
        known -> arithmetic.number((double) a.shape().size() / constants.size(known));
    Shape shape =
        shape(
            rows.isEmpty() ? rest.apply(columns) : rows,
            columns.isEmpty() ? rest.apply(rows) : columns);
    OperandException.require(
        a.shape().size() == shape.size(), "cannot reshape " + a.shape() + " into " + shape);
    return a.map(
        part ->
            reals.select(
                part,
                shape,
                e -> {
                  int k = e % shape.columns() * shape.rows() + e / shape.columns();
                  return k % a.shape().rows() * a.shape().columns() + k / a.shape().rows();
                }));
  }

  /** Keeps the entries on a diagonal and below it, for the sign 1, or else above it. */
  private Value triangle(List<Value> given, int sign) {
    Value a = given.get(0);
    double diagonal = given.size() == 1 ? 0 : constants.number(given.get(1), "a diagonal");
    OperandException.require(
        diagonal == Math.rint(diagonal), "the number of a diagonal must be whole");
    int columns = a.shape().columns();
    int[] kept =
        IntStream.range(0, reals.budget().spend((double) a.shape().size()))
            .filter(
                e -> {
                  int offset = e % columns - e / columns;
                  return sign * offset <= sign * diagonal;
                })
            .toArray();
    return kept.length == 0
        ? Value.of(reals.filled(0, a.shape()))
        : a.map(
            part ->
                reals.place(
                    reals.select(part, new Shape(kept.length, 1), k -> kept[k]),
                    a.shape(),
                    k -> kept[k]));
  }

  private Real kron(Real a, Real b) {
    int rows = b.shape().rows();
    int columns = b.shape().columns();
    Shape shape =
        new Shape(
            reals.budget().spend((double) a.shape().rows() * rows),
            reals.budget().spend((double) a.shape().columns() * columns));
    int width = shape.columns();
    return reals.hadamard(
        reals.select(a, shape, e -> e / width / rows * a.shape().columns() + e % width / columns),
        reals.select(b, shape, e -> e / width % rows * columns + e % width % columns));
  }

  /** Multiplies corresponding columns if there are three rows, and else corresponding rows. */
  private Value cross(Value a, Value given) {
    Value b =
        a.isVector() && given.isVector() && !a.shape().equals(given.shape())
            ? given.map(reals::transpose)
            : given;
    OperandException.require(
        a.shape().equals(b.shape()) && (a.shape().rows() == 3 || a.shape().columns() == 3),
        "cross needs one shape with three rows or columns, not "
            + a.shape()
            + " and "
            + given.shape());
    return arithmetic.difference(
        arithmetic.hadamard(rotated(a, 1), rotated(b, 2)),
        arithmetic.hadamard(rotated(a, 2), rotated(b, 1)));
  }

  /** Component i of the result is component i + shift, cyclically. */
  private Value rotated(Value a, int shift) {
    int columns = a.shape().columns();
    return a.map(
        part ->
            reals.select(
                part,
                a.shape(),
                e ->
                    a.shape().rows() == 3
                        ? (e / columns + shift) % 3 * columns + e % columns
                        : e - e % 3 + (e + shift) % 3));
  }
}
