package org.tangentia.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tangentia.Optimizer;
import org.tangentia.spi.InputException;

/** A name that exists is read as it is, and any other is a glob. The mean tells what was read. */
class GlobsTest {
  private static final SparkSession SESSION = Sessions.get(Optional.of("local[2]"), Map.of());
  @TempDir Path folder;

  private void csv(String name, int mean) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.writeString(folder.resolve(name), "x,y\n%s,0\n%s,0\n".formatted(mean - 1, mean + 1));
  }

  private double mean(Object data) {
    return Optimizer.builder()
        .notes(note -> {})
        .set("objective", Map.of("type", "pca", "data", data, "components", 1, "engine", "spark"))
        .build()
        .solve()
        .answers()
        .get("mean")
        .get(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          run[1].csv      | run1.csv      | run[1].csv       | 10
          run[1.csv       | run1.csv      | run[1.csv        | 10
          run{1,2}.csv    | run1.csv      | run{1,2}.csv     | 10
          run*.csv        | run1.csv      | run*.csv         | 10
          100% run?.csv   | 100% run1.csv | 100% run?.csv    | 10
          run\\1.csv      | run1.csv      | run\\1.csv       | 10
          set[1]/a.csv    | set1/a.csv    | set[1]           | 10
          set[1]/a.csv    | set1/a.csv    | set[1]/*.csv     | 10
          set[1]/a[2].csv | set[1]/a2.csv | set[1]/a[2].csv  | 10
          set[1]/a.csv    | set[1]/b.csv  | set[1]/{a,b}.csv | 15
          run1.csv        | run2.csv      | run[12].csv      | 15
          run1.csv        | run2.csv      | run[2].csv       | 20
          set1/a.csv      | set2/a.csv    | set*/a.csv       | 15
          """)
  void anExistingNameIsNoGlob(String ten, String twenty, String data, double mean)
      throws IOException {
    csv(ten, 10);
    csv(twenty, 20);
    assertThat(mean(folder.resolve(data))).isCloseTo(mean, within(1e-12));
  }

  @Test
  void soItIsInAnAddressAndForParquet() throws IOException {
    csv("run[1].csv", 10);
    assertThat(mean("file://" + folder + "/run[1].csv")).isCloseTo(10, within(1e-12));

    SESSION.range(0, 5, 1, 2).selectExpr("id", "1").write().parquet(folder + "/written");
    Path rows = Files.move(folder.resolve("written"), folder.resolve("run[1].parquet"));
    assertThat(mean(rows)).isCloseTo(2, within(1e-12));
  }

  @Test
  void aGlobThatMatchesNothingIsRefusedAsItWasWritten() throws IOException {
    csv("set[1]/a.csv", 10);
    Path glob = folder.resolve("set[1]/b*.csv");
    assertThatThrownBy(() -> mean(glob))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(glob.toString());
  }
}
