package org.tangentia.problems.internal;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/** The distinct whole numbers that name the vertices, rows or columns of some data, ascending. */
public final class Ids {
  /** From 2⁵³ on, a double cannot hold every whole number, so an id may have been rounded. */
  private static final double ID_LIMIT = 0x1p53;

  private final double[] sorted;

  /**
   * Collects the distinct ids. One that is fractional or too large is an error in {@code setting}.
   */
  public Ids(DoubleStream ids, Settings settings, Setting<?> setting) {
    // Adding 0 turns −0 into 0, which sorting and searching would otherwise tell apart.
    double[] all = ids.map(id -> id + 0.0).toArray();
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

  public static DoubleStream column(DMatrixRMaj table, int j) {
    return IntStream.range(0, table.numRows).mapToDouble(i -> table.unsafe_get(i, j));
  }

  public int count() {
    return sorted.length;
  }

  /** Returns the id at a position. */
  public double at(int index) {
    return sorted[index];
  }

  /** Returns the position of an id, from 0, or a negative number if it is unknown. */
  public int indexOf(double id) {
    return Arrays.binarySearch(sorted, id + 0.0);
  }

  /** Returns the rows, one for each id, with the ids in a new first column. */
  public DMatrixRMaj label(DMatrixRMaj rows) {
    return CommonOps_DDRM.concatColumnsMulti(new DMatrixRMaj(sorted), rows);
  }
}
