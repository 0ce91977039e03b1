package org.tangentia.formula.internal.graph;

/**
 * A linear map on the rows of a matrix: for each p, column from(p) is added to column to(p) of the
 * result.
 */
public record ColumnMap(Indices from, Indices to) {
  /** Returns the map whose column j is column source(j) of its argument. */
  public static ColumnMap selecting(Indices source) {
    return new ColumnMap(source, Indices.of(source.size(), j -> j));
  }

  public ColumnMap adjoint() {
    return new ColumnMap(to, from);
  }
}
