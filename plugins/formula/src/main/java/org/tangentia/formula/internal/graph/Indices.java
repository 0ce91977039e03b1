package org.tangentia.formula.internal.graph;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/** A list of positions that count from 0. It is immutable, and compared by its contents. */
public final class Indices {
  private final int[] values;
  private final int hash;

  private Indices(int[] values) {
    this.values = values;
    this.hash = Arrays.hashCode(values);
  }

  public static Indices of(int size, IntUnaryOperator position) {
    int[] values = new int[size];
    Arrays.setAll(values, position);
    return new Indices(values);
  }

  /** Takes over an array, which must not change afterwards. */
  public static Indices wrap(int[] values) {
    return new Indices(values);
  }

  public int size() {
    return values.length;
  }

  public int get(int k) {
    return values[k];
  }

  /** The positions themselves, for inner loops. Callers must not change them. */
  public int[] array() {
    return values;
  }

  /** Whether the positions are 0, 1, …, n − 1. */
  public boolean isIdentity(long n) {
    return values.length == n && IntStream.range(0, values.length).allMatch(k -> values[k] == k);
  }

  /**
   * Returns a matrix with the given number of rows, whose column k has a 1 in the k-th position.
   */
  public DMatrixSparseCSC selector(int rows) {
    DMatrixSparseCSC selector = new DMatrixSparseCSC(rows, values.length, values.length);
    Arrays.setAll(selector.col_idx, k -> k);
    System.arraycopy(values, 0, selector.nz_rows, 0, values.length);
    Arrays.fill(selector.nz_values, 1);
    selector.nz_length = values.length;
    selector.indicesSorted = true;
    return selector;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Indices indices && Arrays.equals(values, indices.values);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
