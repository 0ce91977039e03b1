package org.tangentia.spark.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.io.TempDir;
import org.tangentia.testkit.EngineContract;

/** The engine obeys the contract, on folders of CSV files that become several partitions. */
class SparkEngineTest extends EngineContract {
  private static final int FILES = 3;

  @TempDir Path folder;

  SparkEngineTest() {
    super("spark", Map.of("master", "local[2]"));
  }

  @Override
  protected String store(DMatrixRMaj rows) throws IOException {
    Path source = Files.createTempDirectory(folder, "rows");
    for (int k = 0; k < FILES; k++) {
      Files.write(
          source.resolve(k + ".csv"),
          IntStream.range(k * rows.numRows / FILES, (k + 1) * rows.numRows / FILES)
              .mapToObj(i -> line(rows, i))
              .toList());
    }
    return source.toString();
  }

  private static String line(DMatrixRMaj rows, int i) {
    return IntStream.range(0, rows.numCols)
        .mapToObj(j -> Double.toString(rows.get(i, j)))
        .collect(Collectors.joining(","));
  }
}
