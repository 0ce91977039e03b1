package org.tangentia.formats.internal;

import java.util.Arrays;

/** Some entries of a sparse matrix in the order of their file, each with one or two numbers. */
final class Entries {
  final int width;
  int count;
  int[] rows;
  int[] columns;
  int[] lines;
  double[] values;

  /** What must be added to {@link #lines}. */
  int firstLine;

  Entries(int width, int capacity) {
    this.width = width;
    rows = new int[capacity];
    columns = new int[capacity];
    lines = new int[capacity];
    values = new double[width * capacity];
  }

  void add(int row, int column, double real, double imaginary, int line) {
    if (count == rows.length) {
      int capacity = count + count / 2 + 16;
      rows = Arrays.copyOf(rows, capacity);
      columns = Arrays.copyOf(columns, capacity);
      lines = Arrays.copyOf(lines, capacity);
      values = Arrays.copyOf(values, width * capacity);
    }
    rows[count] = row;
    columns[count] = column;
    lines[count] = line;
    values[width * count + width - 1] = imaginary;
    values[width * count++] = real;
  }

  /** Frees what the entries of a dense file do not need. */
  Entries withoutPlaces() {
    rows = new int[0];
    columns = rows;
    lines = rows;
    return this;
  }
}
