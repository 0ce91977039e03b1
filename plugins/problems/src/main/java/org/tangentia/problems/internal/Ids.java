package org.tangentia.problems.internal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.LabelledMatrix;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/**
 * The distinct ids of the vertices, rows or columns of some data, in order. They are whole numbers,
 * or the labels of a {@link LabelledMatrix}.
 */
public final class Ids {
  /** From 2⁵³ on, a double cannot hold every whole number, so an id may have been rounded. */
  private static final double ID_LIMIT = 0x1p53;

  /** The entries that stand for the ids. */
  private final double[] sorted;

  private final List<String> labels;

  /**
   * Collects the ids in some columns, which share their labels. One that is fractional or too large
   * is an error in {@code setting}.
   */
  public Ids(LabelledMatrix table, Settings settings, Setting<?> setting, int... columns) {
    labels = labelsOf(table, columns[0]);
    // Adding 0 turns −0 into 0, which sorting and searching would otherwise tell apart.
    double[] all = new double[columns.length * table.numRows];
    Arrays.setAll(all, k -> table.unsafe_get(k % table.numRows, columns[k / table.numRows]) + 0.0);
    Arrays.sort(all);
    sorted =
        IntStream.range(0, all.length)
            .filter(k -> k == 0 || all[k] != all[k - 1])
            .mapToDouble(k -> all[k])
            .toArray();
    for (double id : sorted) {
      if (id != Math.rint(id) || Math.abs(id) >= ID_LIMIT) {
        throw settings.invalid(
            setting, "has the id " + id + ", but ids are whole numbers below 2^53");
      }
    }
  }

  private static List<String> labelsOf(LabelledMatrix table, int column) {
    return table.ids().getOrDefault(column, List.of());
  }

  public static DoubleStream column(DMatrixRMaj table, int j) {
    return IntStream.range(0, table.numRows).mapToDouble(i -> table.unsafe_get(i, j));
  }

  public int count() {
    return sorted.length;
  }

  /** Returns the entry that stands for the id at a position. */
  public double at(int index) {
    return sorted[index];
  }

  /** The labels that such entries refer to, or none. */
  public List<String> labels() {
    return labels;
  }

  /** Returns the position of an entry, from 0, or a negative number if it is unknown. */
  public int indexOf(double entry) {
    return Arrays.binarySearch(sorted, entry + 0.0);
  }

  /** Returns the positions of the ids in a column of any table, which may have other labels. */
  public IntStream indicesOf(LabelledMatrix table, int column) {
    if (labelsOf(table, column).equals(labels)) {
      return column(table, column).mapToInt(this::indexOf);
    }
    Map<String, Integer> positions = new HashMap<>();
    for (int k = 0; k < sorted.length; k++) {
      positions.put(text(k), k);
    }
    // One file may pad its numbers with zeros, and another not.
    for (int k = 0; k < sorted.length; k++) {
      positions.putIfAbsent(unpadded(text(k)), k);
    }
    return IntStream.range(0, table.numRows)
        .mapToObj(i -> table.id(i, column))
        .mapToInt(id -> positions.getOrDefault(id, positions.getOrDefault(unpadded(id), -1)));
  }

  private String text(int index) {
    long entry = (long) sorted[index];
    return labels.isEmpty() ? Long.toString(entry) : labels.get((int) entry - 1);
  }

  private static String unpadded(String id) {
    return id.startsWith("0") ? id.replaceFirst("^0+(?=\\d+$)", "") : id;
  }

  /**
   * Returns the rows, one for each id, with the ids in a new first column.
   *
   * @param names those of all columns of the result
   */
  public LabelledMatrix label(DMatrixRMaj rows, List<String> names) {
    return new LabelledMatrix(
        CommonOps_DDRM.concatColumnsMulti(new DMatrixRMaj(sorted), rows), names, Map.of(0, labels));
  }
}
