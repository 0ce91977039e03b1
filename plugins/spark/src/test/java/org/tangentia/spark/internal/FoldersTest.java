package org.tangentia.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tangentia.Optimizer;
import org.tangentia.OptimizerBuilder;
import org.tangentia.run.Result;
import org.tangentia.spi.InputException;

/**
 * The files of a folder are matched by column name. Two files hold the rows x = 1, 3 and x = 5, 7,
 * each with y = 10. So the mean is (4, 10), and the only variance is (9 + 1 + 1 + 9)/3.
 */
class FoldersTest {
  private static final SparkSession SESSION = Sessions.get(Optional.of("local[2]"), Map.of());
  @TempDir Path temporary;
  private Path folder;

  @BeforeEach
  void makeAFolderWhoseAddressNeedsEscapes() throws IOException {
    folder = Files.createDirectory(temporary.resolve("100% data"));
  }

  /** A slash in the text ends a line. */
  private void csv(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    try (OutputStream file = Files.newOutputStream(folder.resolve(name));
        OutputStream out = name.endsWith(".gz") ? new GZIPOutputStream(file) : file) {
      out.write(text.replace('/', '\n').getBytes(StandardCharsets.UTF_8));
    }
  }

  /** Writes two rows, with x = first and first + 2, y = 10, and 0 in any other column. */
  private void parquet(String name, int first, String columns) throws IOException {
    Path written = temporary.resolve(name);
    SESSION
        .range(first, first + 3, 2, 1)
        .selectExpr("id as x", "10 as y", "0 as z")
        .selectExpr(columns.split(","))
        .write()
        .parquet(written.toString());
    try (Stream<Path> files = Files.list(written)) {
      Files.move(
          files.filter(file -> file.toString().endsWith(".parquet")).findFirst().orElseThrow(),
          folder.resolve(name));
    }
  }

  private Result pca(String... overrides) {
    OptimizerBuilder builder =
        Optimizer.builder()
            .notes(note -> {})
            .set("objective", Map.of("type", "pca", "data", folder, "components", 1))
            .override("objective.engine={ type = spark, master = \"local[2]\" }");
    Stream.of(overrides).filter(text -> !text.isEmpty()).forEach(builder::override);
    return builder.build().solve();
  }

  private static void assertMoments(Result result, double... mean) {
    assertThat(result.answers().get("mean").data).containsExactly(mean, within(1e-13));
    assertThat((Double) ((List<?>) result.details().get("variances")).get(0))
        .isCloseTo(20.0 / 3, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      x,y/1,10/3,10         | y,x/10,5/10,7                | ''
      x,y/1,10/3,10         | y,x/10.00000,5/10.00000,7    | ''
      x, y/1,10/3,10        | '# a comment//"y", x/10,5/10,7' | ''
      x,y/1,10/3,10         | \uFEFFy,x/10,5/10,7          | ''
      x;y/1;10/3;10         | y;x/10;5/10;7                | objective.engine.delimiter=";"
      0,1/1,10/3,10         | 1,0/10,5/10,7                | objective.engine.header=true
      y,id,x/10,a,1/10,b,3  | x,y,key/5,10,c/7,10,d        | objective.columns="x,y"
      y,x/10,1/10,3         | x,y/5,10/7,10                | objective.columns="2,1"
      x,x/1,10/3,10         | x,x/5,10/7,10                | ''
      1,10/3,10             | 5,10/7,10                    | ''
      """)
  void csvColumnsAreMatchedByName(String a, String b, String override) throws IOException {
    csv("a.csv", a);
    csv("b.csv", b);

    assertMoments(pca(override), 4, 10);
  }

  @Test
  void compressedEmptyAndPartitionedFilesAreMatchedToo() throws IOException {
    csv("year=2020/a.csv", "x\ty/1\t10/3\t10");
    csv("year=2020/b.csv.gz", "y\tx/10\t5/10\t7");
    csv("year=2020/c.csv", "");
    csv("year=2020/d.csv", "y\tx");
    csv("_SUCCESS", "");

    assertMoments(pca("objective.engine.delimiter=\"\\\\t\""), 4, 10, 2020);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      x,y/1,2     | x,z/3,4     | ``                            | b.csv: has no column 'y'
      x,y/1,2     | 3,4/5,6     | ``                            | b.csv: has no header
      3,4/5,6     | x,y/1,2     | ``                            | a.csv: has no header
      x,y/1,2     | 3,4/5,6     | objective.engine.header=true  | b.csv: has no column 'x'
      3,4/5,6     | x,y/1,2     | objective.engine.header=false | b.csv: begins with a row that has no number
      x,y/1,2     | x,x/3,4     | ``                            | b.csv: has two columns named 'x'
      x,x,y/1,2,3 | x,y,x/4,5,6 | ``                            | a.csv: has two columns named 'x'
      x,y/1,2     | x,y,z/4,5,6 | ``                            | b.csv: has 3 columns
      1,2         | 4,5,6       | ``                            | b.csv: has 3 columns
      """)
  void aCsvFileThatCannotBeMatchedIsNamed(String a, String b, String override, String message)
      throws IOException {
    csv("a.csv", a);
    csv("b.csv", b);

    assertThatThrownBy(() -> pca(override))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(folder + "/" + message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      y,x      | ''
      y,x as X | ''
      z,y,x    | objective.columns="x,y"
      """)
  void parquetColumnsAreMatchedByName(String columns, String override) throws IOException {
    parquet("a.parquet", 1, "x,y");
    parquet("b.parquet", 5, columns);

    assertMoments(pca("objective.engine.format=parquet", override), 4, 10);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      x,z   | b.parquet: has no column 'y'
      x     | b.parquet: has no column 'y'
      x,y,z | a.parquet: has no column 'z'
      """)
  void aParquetFileThatCannotBeMatchedIsNamed(String columns, String message) throws IOException {
    parquet("a.parquet", 1, "x,y");
    parquet("b.parquet", 5, columns);

    assertThatThrownBy(() -> pca("objective.engine.format=parquet"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(message, "a.parquet", "b.parquet");
  }

  @Test
  void aFileOfAnotherFormatIsNamed() throws IOException {
    parquet("a.parquet", 1, "x,y");
    csv("b.csv", "x,y/5,10/7,10");

    assertThatThrownBy(() -> pca("objective.engine.format=parquet"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("b.csv: cannot be read");
  }
}
