package org.tangentia.formats.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.tangentia.spi.InputException;

/** Sorts entries into compressed columns. Repeated entries are summed in the order of the file. */
final class Assembly {
  private static final int SHORT_COLUMN = 48;

  /**
   * Entries first go to so many bands of columns, each of which is then sorted within the cache.
   */
  private static final int BANDS = 256;

  private final Source source;
  private final int rows;
  private final int columns;
  private final int width;
  private final Banner.Symmetry symmetry;
  private final int shift;
  private int repeats;
  private int strayDiagonal;

  /** Refuses, naming {@code line}, sizes that memory cannot hold. */
  Assembly(
      Source source,
      int line,
      long rows,
      long columns,
      long declared,
      int width,
      Banner.Symmetry symmetry) {
    double stored = (double) declared * width * (symmetry == Banner.Symmetry.GENERAL ? 1 : 2);
    source.requireRoom(
        line,
        "a sparse " + rows + " x " + columns + " matrix with " + Source.count(declared, "entry"),
        Math.max(stored, Math.max((double) rows, (double) columns * width) + 1),
        28 * (double) declared + 16 * stored + 8 * (double) rows + 8 * (double) columns * width);
    this.source = source;
    this.rows = (int) rows;
    this.columns = (int) columns * width;
    this.width = width;
    this.symmetry = symmetry;
    this.shift = 32 - Integer.numberOfLeadingZeros(this.columns / BANDS);
  }

  DMatrixSparseCSC of(List<Entries> parts, Consumer<String> notes) {
    // Each half of the parts has its own place in each band, so two threads can fill them.
    List<List<Entries>> halves =
        List.of(parts.subList(0, parts.size() / 2), parts.subList(parts.size() / 2, parts.size()));
    int[][] next = new int[2][BANDS];
    IntStream.range(0, 2)
        .forEach(half -> halves.get(half).forEach(part -> count(part, next[half])));
    int[] starts = new int[BANDS + 1];
    for (int band = 0; band < BANDS; band++) {
      starts[band + 1] = starts[band] + next[0][band] + next[1][band];
      next[1][band] = starts[band] + next[0][band];
      next[0][band] = starts[band];
    }
    DMatrixSparseCSC a = new DMatrixSparseCSC(rows, columns, starts[BANDS]);
    int[] columnOf = new int[starts[BANDS]];
    IntStream.range(0, 2)
        .parallel()
        .forEach(half -> halves.get(half).forEach(part -> place(part, next[half], columnOf, a)));
    IntStream.rangeClosed(0, (columns - 1) >> shift)
        .parallel()
        .forEach(band -> sortBand(band, starts[band], starts[band + 1], columnOf, a));
    merge(a, parts);
    List<String> remarks = new ArrayList<>();
    if (repeats > 0) {
      remarks.add("summed " + Source.count(repeats / width, "repeated entry"));
    }
    if (strayDiagonal > 0) {
      remarks.add(
          "kept "
              + Source.count(strayDiagonal, "nonzero diagonal entry")
              + ", so the matrix is not skew-symmetric");
    }
    if (!remarks.isEmpty()) {
      notes.accept(source.name() + ": " + String.join("; ", remarks));
    }
    return a;
  }

  private boolean mirrors(Entries part, int k) {
    return symmetry != Banner.Symmetry.GENERAL && part.rows[k] != part.columns[k];
  }

  private void count(Entries part, int[] counts) {
    for (int k = 0; k < part.count; k++) {
      for (int c = 0; c < width; c++) {
        counts[(part.columns[k] * width + c) >> shift]++;
        if (mirrors(part, k)) {
          counts[(part.rows[k] * width + c) >> shift]++;
        }
      }
      strayDiagonal +=
          symmetry == Banner.Symmetry.SKEW && !mirrors(part, k) && part.values[k * width] != 0
              ? 1
              : 0;
    }
  }

  /** A mirror image has the row ~i, until {@link #merge}. */
  private void place(Entries part, int[] next, int[] columnOf, DMatrixSparseCSC a) {
    for (int k = 0; k < part.count; k++) {
      for (int c = 0; c < width; c++) {
        int column = part.columns[k] * width + c;
        int p = next[column >> shift]++;
        columnOf[p] = column;
        a.nz_rows[p] = part.rows[k];
        a.nz_values[p] = part.values[k * width + c];
        if (mirrors(part, k)) {
          int image = part.rows[k] * width + c;
          int q = next[image >> shift]++;
          columnOf[q] = image;
          a.nz_rows[q] = ~part.columns[k];
          a.nz_values[q] = symmetry.mirror(a.nz_values[p], c == 1);
        }
      }
    }
  }

  private void sortBand(int band, int from, int to, int[] columnOf, DMatrixSparseCSC a) {
    int first = band << shift;
    int[] next = new int[Math.min(1 << shift, columns - first) + 1];
    next[0] = from;
    for (int p = from; p < to; p++) {
      next[columnOf[p] - first + 1]++;
    }
    for (int j = 1; j < next.length; j++) {
      next[j] += next[j - 1];
    }
    int[] oldRows = Arrays.copyOfRange(a.nz_rows, from, to);
    double[] oldValues = Arrays.copyOfRange(a.nz_values, from, to);
    for (int k = 0; k < oldRows.length; k++) {
      int p = next[columnOf[from + k] - first]++;
      a.nz_rows[p] = oldRows[k];
      a.nz_values[p] = oldValues[k];
    }
    for (int j = 0; j < next.length - 1; j++) {
      sort(a.nz_rows, a.nz_values, j == 0 ? from : next[j - 1], next[j]);
      a.col_idx[first + j + 1] = next[j];
    }
  }

  private static int row(int marked) {
    return marked ^ (marked >> 31);
  }

  /** A stable sort, which only reads a column that is in order. */
  private static void sort(int[] rows, double[] values, int from, int to) {
    for (int p = from + 1; p < to; p++) {
      int marked = rows[p];
      double value = values[p];
      if (to - from > SHORT_COLUMN && row(marked) < row(rows[p - 1])) {
        sortLong(rows, values, from, to);
        return;
      }
      int q = p;
      for (; q > from && row(rows[q - 1]) > row(marked); q--) {
        rows[q] = rows[q - 1];
        values[q] = values[q - 1];
      }
      rows[q] = marked;
      values[q] = value;
    }
  }

  private static void sortLong(int[] rows, double[] values, int from, int to) {
    int[] oldRows = Arrays.copyOfRange(rows, from, to);
    double[] oldValues = Arrays.copyOfRange(values, from, to);
    long[] keys = new long[to - from];
    Arrays.setAll(keys, k -> (long) row(oldRows[k]) << 32 | k);
    Arrays.sort(keys);
    for (int k = 0; k < keys.length; k++) {
      rows[from + k] = oldRows[(int) keys[k]];
      values[from + k] = oldValues[(int) keys[k]];
    }
  }

  private void merge(DMatrixSparseCSC a, List<Entries> parts) {
    int length = 0;
    for (int j = 0, p = 0; j < columns; j++) {
      for (int first = length, last = 0; p < a.col_idx[j + 1]; p++) {
        int marked = a.nz_rows[p];
        if (length > first && row(marked) == row(last)) {
          a.nz_values[length - 1] += a.nz_values[p];
          repeats += marked >= 0 ? 1 : 0;
          // Summing mirror images would double every entry of a full matrix that was labelled
          // symmetric.
          if (marked != last || !Double.isFinite(a.nz_values[length - 1])) {
            throw clash(parts, row(marked), j / width, marked != last);
          }
        } else {
          a.nz_rows[length] = row(marked);
          a.nz_values[length++] = a.nz_values[p];
        }
        last = marked;
      }
      a.col_idx[j + 1] = length;
    }
    a.nz_length = length;
    a.indicesSorted = true;
  }

  private InputException clash(List<Entries> parts, int i, int j, boolean mirrored) {
    int here = lastLine(parts, i, j);
    int there = symmetry == Banner.Symmetry.GENERAL ? 0 : lastLine(parts, j, i);
    String position =
        here >= there ? "(" + (i + 1) + ", " + (j + 1) + ")" : "(" + (j + 1) + ", " + (i + 1) + ")";
    return source.error(
        Math.max(here, there),
        mirrored
            ? "the entry "
                + position
                + " mirrors that of line "
                + Math.min(here, there)
                + "; list one triangle only, or write \"general\" as the symmetry in the first line"
            : "the sum of the entries at " + position + " is too large for a double");
  }

  private static int lastLine(List<Entries> parts, int row, int column) {
    return parts.stream()
        .flatMapToInt(
            part ->
                IntStream.range(0, part.count)
                    .filter(k -> part.rows[k] == row && part.columns[k] == column)
                    .map(k -> part.firstLine + part.lines[k]))
        .max()
        .orElse(0);
  }
}
