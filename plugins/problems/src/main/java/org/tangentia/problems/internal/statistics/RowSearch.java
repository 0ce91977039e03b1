package org.tangentia.problems.internal.statistics;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Samples;

/**
 * Finds a row to quote in a message. An engine does not number its rows, and returns only sums over
 * them. So the matching rows are summed in buckets by their hash code, and the emptiest bucket is
 * split again until it holds one row, or copies of one.
 */
final class RowSearch {
  /** The bits of the hash code that one pass uses, so that a search takes at most four passes. */
  private static final int BITS = 8;

  /** So many leading numbers identify a row, and still fit in a message. */
  private static final int QUOTED = 4;

  /** A test of row i. It may run on another machine. */
  @FunctionalInterface
  interface Test extends Serializable {
    boolean matches(DMatrixRMaj rows, int i, Backend backend);
  }

  private RowSearch() {}

  /** Returns the leading numbers of a row that passes the test. There must be such a row. */
  static String quote(Samples samples, Test test) {
    int prefix = 0;
    for (int used = 0; ; used += BITS) {
      DMatrixRMaj buckets = samples.total(buckets(test, prefix, used));
      int emptiest =
          IntStream.range(0, buckets.numRows)
              .filter(k -> buckets.get(k, 0) > 0)
              .boxed()
              .min(Comparator.comparingDouble(k -> buckets.get(k, 0)))
              .orElseThrow();
      double count = buckets.get(emptiest, 0);
      if (count == 1 || used + BITS == Integer.SIZE) {
        return IntStream.range(1, buckets.numCols)
            .mapToObj(j -> String.format(Locale.ROOT, "%.6g", buckets.get(emptiest, j) / count))
            .collect(Collectors.joining(", "));
      }
      prefix |= emptiest << used;
    }
  }

  /**
   * Sums (1, leading numbers) in each bucket, over the matching rows whose hash code has the prefix
   * in its {@code used} lowest bits.
   */
  // The linter takes any serializable lambda in an internal package for a leak of access.
  @SuppressWarnings("serial")
  private static Samples.Summary buckets(Test test, int prefix, int used) {
    return (rows, backend) -> {
      DMatrixRMaj sums = new DMatrixRMaj(1 << BITS, 1 + Math.min(QUOTED, rows.numCols));
      for (int i = 0; i < rows.numRows; i++) {
        double[] row = CommonOps_DDRM.extract(rows, i, i + 1, 0, sums.numCols - 1).data;
        // The hash code of the text, since that of round doubles has few bits that vary.
        int hash = Arrays.toString(row).hashCode();
        if ((hash & ((1 << used) - 1)) == prefix && test.matches(rows, i, backend)) {
          int bucket = (hash >>> used) & (sums.numRows - 1);
          sums.add(bucket, 0, 1);
          for (int j = 1; j < sums.numCols; j++) {
            sums.add(bucket, j, row[j - 1]);
          }
        }
      }
      return sums;
    };
  }
}
