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
  private final double[] sorted;

  /** Refuses, blaming {@code setting}, an id that is not whole or may have been rounded. */
  public Ids(DoubleStream ids, Settings settings, Setting<?> setting) {
    double[] all = ids.map(id -> id + 0.0).toArray();
    Arrays.sort(all);
    sorted =
        IntStream.range(0, all.length)
            .filter(k -> k == 0 || all[k] != all[k - 1])
            .mapToDouble(k -> all[k])
            .toArray();
    for (double id : sorted) {
      if (id != Math.rint(id) || Math.abs(id) >= 0x1p53) {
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

  /** Returns a negative number for an unknown id. */
  public int indexOf(double id) {
    return Arrays.binarySearch(sorted, id + 0.0);
  }

  /** Returns a table with the ids as its first column. */
  public DMatrixRMaj beside(DMatrixRMaj rows) {
    return CommonOps_DDRM.concatColumnsMulti(new DMatrixRMaj(sorted), rows);
  }
}
