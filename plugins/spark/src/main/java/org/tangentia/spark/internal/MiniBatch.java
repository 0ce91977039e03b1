package org.tangentia.spark.internal;

import java.io.Serializable;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * One of {@code count} disjoint batches of rows. Each row is assigned by a random number that
 * depends only on the seed and on its position, so all executors agree without communicating.
 */
record MiniBatch(int index, int count, long seed) implements Serializable {
  static final MiniBatch ALL = new MiniBatch(0, 1, 0);

  /** Returns the rows of one block that belong to this batch. */
  DMatrixRMaj of(DMatrixRMaj rows, int partition, int block) {
    if (count == 1) {
      return rows;
    }
    SplittableRandom random =
        new SplittableRandom(
            new SplittableRandom(seed + ((long) partition << 32) + block).nextLong());
    int[] chosen =
        IntStream.range(0, rows.numRows).filter(row -> random.nextInt(count) == index).toArray();
    return CommonOps_DDRM.extract(
        rows,
        chosen,
        chosen.length,
        IntStream.range(0, rows.numCols).toArray(),
        rows.numCols,
        null);
  }
}
