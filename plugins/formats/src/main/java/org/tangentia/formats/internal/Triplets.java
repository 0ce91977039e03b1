package org.tangentia.formats.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.ejml.data.DMatrixSparseCSC;
import org.tangentia.formats.internal.Banner.Symmetry;

/** Collects entries in any order, and sorts them into compressed columns in linear time. */
final class Triplets {
  private final Source source;
  private final int rows;
  private final int columns;
  private final int declared;
  private final Symmetry symmetry;
  private int[] rowOf;
  private int[] columnOf;
  private int[] lineOf;
  private double[] valueOf;
  private int count;
  private int repeats;
  private int skewDiagonal;

  /** Refuses, naming {@code line}, sizes that memory cannot hold. */
  Triplets(Source source, int line, long rows, long columns, long declared, Symmetry symmetry) {
    double stored = (double) declared * (symmetry == Symmetry.GENERAL ? 1 : 2);
    source.requireRoom(
        line,
        "a sparse " + rows + " x " + columns + " matrix with " + Source.count(declared, "entry"),
        Math.max(stored, (double) Math.max(rows, columns) + 1),
        20 * (double) declared + 20 * stored + 4 * (double) rows + 8 * (double) columns);
    this.source = source;
    this.rows = (int) rows;
    this.columns = (int) columns;
    this.declared = (int) declared;
    this.symmetry = symmetry;
    int length = Storage.firstLength(this.declared);
    rowOf = new int[length];
    columnOf = new int[length];
    lineOf = new int[length];
    valueOf = new double[length];
  }

  void add(int row, int column, double value, int line) {
    if (count == valueOf.length) {
      rowOf = Arrays.copyOf(rowOf, declared);
      columnOf = Arrays.copyOf(columnOf, declared);
      lineOf = Arrays.copyOf(lineOf, declared);
      valueOf = Arrays.copyOf(valueOf, declared);
    }
    if (symmetry == Symmetry.SKEW && row == column && value != 0) {
      skewDiagonal++;
    }
    rowOf[count] = row;
    columnOf[count] = column;
    lineOf[count] = line;
    valueOf[count++] = value;
  }

  /** Returns the matrix. Repeated entries are summed in the order of the file. */
  DMatrixSparseCSC assemble(Consumer<String> notes) {
    int[] order = sortBy(columnOf, rowOf, columns, sortBy(rowOf, columnOf, rows, references()));
    DMatrixSparseCSC matrix = new DMatrixSparseCSC(rows, columns, order.length);
    int length = 0;
    int lastColumn = -1;
    int last = 0;
    for (int reference : order) {
      int k = entry(reference);
      int row = reference < 0 ? columnOf[k] : rowOf[k];
      int column = reference < 0 ? rowOf[k] : columnOf[k];
      double value = reference < 0 ? symmetry.mirror(valueOf[k]) : valueOf[k];
      if (column == lastColumn && row == matrix.nz_rows[length - 1]) {
        matrix.nz_values[length - 1] += value;
        checkRepeat(last, reference, matrix.nz_values[length - 1]);
      } else {
        matrix.nz_rows[length] = row;
        matrix.nz_values[length++] = value;
        matrix.col_idx[column + 1]++;
      }
      lastColumn = column;
      last = reference;
    }
    for (int j = 0; j < columns; j++) {
      matrix.col_idx[j + 1] += matrix.col_idx[j];
    }
    matrix.nz_length = length;
    matrix.indicesSorted = true;
    report(notes);
    return matrix;
  }

  /** Lists k for the entry k and, after it, ~k for its mirror image. */
  private int[] references() {
    int[] references = new int[symmetry == Symmetry.GENERAL ? count : 2 * count];
    int length = 0;
    for (int k = 0; k < count; k++) {
      references[length++] = k;
      if (symmetry != Symmetry.GENERAL && rowOf[k] != columnOf[k]) {
        references[length++] = ~k;
      }
    }
    return length == references.length ? references : Arrays.copyOf(references, length);
  }

  private static int entry(int reference) {
    return reference < 0 ? ~reference : reference;
  }

  /** A stable counting sort of references by keys below {@code limit}. */
  private static int[] sortBy(int[] key, int[] mirrorKey, int limit, int[] references) {
    int[] next = new int[limit + 1];
    for (int r : references) {
      next[(r < 0 ? mirrorKey[~r] : key[r]) + 1]++;
    }
    for (int i = 0; i < limit; i++) {
      next[i + 1] += next[i];
    }
    int[] sorted = new int[references.length];
    for (int r : references) {
      sorted[next[r < 0 ? mirrorKey[~r] : key[r]]++] = r;
    }
    return sorted;
  }

  private void checkRepeat(int earlier, int reference, double sum) {
    int k = entry(reference);
    // Summing here would double every entry of a full matrix that was labelled symmetric.
    if ((earlier < 0) != (reference < 0)) {
      throw source.error(
          lineOf[k],
          "the entry "
              + position(k)
              + " mirrors that of line "
              + lineOf[entry(earlier)]
              + "; list one triangle only, or write \"general\" as the symmetry in the first line");
    }
    if (!Double.isFinite(sum)) {
      throw source.error(
          lineOf[k], "the sum of the entries at " + position(k) + " is too large for a double");
    }
    if (reference >= 0) {
      repeats++;
    }
  }

  private String position(int k) {
    return "(" + (rowOf[k] + 1) + ", " + (columnOf[k] + 1) + ")";
  }

  private void report(Consumer<String> notes) {
    List<String> remarks = new ArrayList<>();
    if (repeats > 0) {
      remarks.add("summed " + Source.count(repeats, "repeated entry"));
    }
    if (skewDiagonal > 0) {
      remarks.add(
          "kept "
              + Source.count(skewDiagonal, "nonzero diagonal entry")
              + ", so the matrix is not skew-symmetric");
    }
    if (!remarks.isEmpty()) {
      notes.accept(source.name() + ": " + String.join("; ", remarks));
    }
  }
}
