package org.tangentia.formats.internal.sparse;

import java.util.Arrays;

/**
 * A growing list of a sparse matrix's entries as (row, column, value), in the order of their file.
 * Each has the line that it came from, for errors. A complex value is two doubles.
 */
public final class Triplets {
  final int doublesPerEntry;
  int count;
  int[] rows;
  int[] columns;
  int[] lines;
  double[] values;

  /** The number of lines in the file before those that {@link #lines} counts. */
  int lineOffset;

  public Triplets(int doublesPerEntry, int capacity) {
    this.doublesPerEntry = doublesPerEntry;
    rows = new int[capacity];
    columns = new int[capacity];
    lines = new int[capacity];
    values = new double[doublesPerEntry * capacity];
  }

  /** Appends an entry. A list of real entries ignores {@code imaginary}. */
  public void add(int row, int column, double real, double imaginary, int line) {
    if (count == rows.length) {
      // Growth by half keeps appending cheap, and the constant lets an empty list grow.
      int capacity = count + count / 2 + 16;
      rows = Arrays.copyOf(rows, capacity);
      columns = Arrays.copyOf(columns, capacity);
      lines = Arrays.copyOf(lines, capacity);
      values = Arrays.copyOf(values, doublesPerEntry * capacity);
    }
    rows[count] = row;
    columns[count] = column;
    lines[count] = line;
    // For a real entry, the second assignment overwrites the first.
    values[doublesPerEntry * count + doublesPerEntry - 1] = imaginary;
    values[doublesPerEntry * count++] = real;
  }

  public int size() {
    return count;
  }

  /** Returns the real part (0) or the imaginary part (1) of entry k. */
  public double value(int k, int part) {
    return values[k * doublesPerEntry + part];
  }

  /** Says how many lines of the file precede the block that these entries were read from. */
  public void setLineOffset(int linesBefore) {
    lineOffset = linesBefore;
  }

  /** Frees the rows, columns and lines, which the entries of a dense file do not need. */
  public Triplets withoutPositions() {
    rows = new int[0];
    columns = rows;
    lines = rows;
    return this;
  }
}
