package org.tangentia.spark;

import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.tangentia.spark.internal.CachedBlocks;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Samples;

/**
 * The rows of a data set, cached as dense blocks on the cluster of its session. Closing it frees
 * them.
 *
 * <p>Terms and summaries run on the executors, with the pure-Java back end. The executors need
 * their classes, and those of tangentia-core and tangentia-spark.
 */
public interface SparkSamples extends Samples, AutoCloseable {
  /**
   * Reads all rows now. A column holds numbers, strings that are numbers, or arrays of numbers.
   *
   * @throws InputException for no rows, a cell that is not a finite number, or rows of two lengths
   */
  static SparkSamples of(Dataset<Row> rows) {
    return CachedBlocks.of(
        rows, IntStream.range(0, rows.columns().length).toArray(), "the data set");
  }

  @Override
  void close();
}
