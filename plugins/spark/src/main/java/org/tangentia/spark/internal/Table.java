package org.tangentia.spark.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.tangentia.spi.Columns;
import org.tangentia.spi.InputException;

/**
 * The rows of a file or folder, and the columns that are to be read from them.
 *
 * @param chosen the indices of those columns, from 0
 * @param skippedHeader whether the first row of each file was taken for names
 */
record Table(Dataset<Row> rows, List<Integer> chosen, boolean skippedHeader) {
  /**
   * Resolves the setting {@code columns}. An empty choice means all columns.
   *
   * @param names the names of the columns, or none
   */
  static List<Integer> choose(List<String> choice, List<String> names, int width, String location) {
    return (choice.isEmpty()
            ? IntStream.range(0, width)
            : IntStream.of(
                Columns.choose(
                    choice, names, width, cause -> new InputException(location + ": " + cause))))
        .boxed()
        .toList();
  }
}
