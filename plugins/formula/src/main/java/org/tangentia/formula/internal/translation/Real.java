package org.tangentia.formula.internal.translation;

import org.tangentia.formula.internal.graph.Node;
import org.tangentia.spi.Shape;

/**
 * A real matrix in a formula. Outside all sums, it is its node. If it differs from term to term of
 * a sum, each row of the node holds its entries for one term.
 *
 * @param shape its shape for the user, which is that for one term
 */
record Real(Node node, Shape shape, Loop loop) {
  static Real of(Node node) {
    return new Real(node, node.shape, Loop.NONE);
  }

  /** Returns the shape of the node for a matrix in a loop. */
  static Shape nodeShape(Shape shape, Loop loop) {
    return loop.isNone() ? shape : new Shape(loop.count(), entries(shape, loop) / loop.count());
  }

  /** Returns the entries of a matrix for all terms, which must fit in one array. */
  static int entries(Shape shape, Loop loop) {
    double entries = (double) shape.size() * loop.count();
    OperandException.require(
        entries < Integer.MAX_VALUE - 8, "this needs a matrix of more than 2 billion entries");
    return (int) entries;
  }

  /** Returns a matrix of the same shape and loop. */
  Real with(Node other) {
    return new Real(other, shape, loop);
  }

  boolean isPlain() {
    return loop.isNone();
  }

  /** The entries for one term. */
  int size() {
    return entries(shape, Loop.NONE);
  }
}
