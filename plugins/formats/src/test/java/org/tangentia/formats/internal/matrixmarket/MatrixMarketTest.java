package org.tangentia.formats.internal.matrixmarket;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tangentia.formats.internal.Fixture;
import org.tangentia.spi.InputException;

class MatrixMarketTest {
  private static final String START = "%%MatrixMarket matrix ";
  private final Fixture format = new Fixture("matrix-market");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      array real general/2 3/1/2/3/4/5/6                       | 1 3 5/2 4 6
      array integer symmetric/2 2/1/2/3                        | 1 2/2 3
      array real skew-symmetric/3 3/1/2/3                      | 0 -1 -2/1 0 -3/2 3 0
      coordinate real general/2 3 3/2 3 1.5D0/2 1 2/1 3 -3     | 0 0 -3/2 0 1.5
      Coordinate  REAL General//% c/ 1 2 1 //1\t2  7 % d//     | 0 7
      coordinate real general/1 2 0                            | 0 0
      coordinate pattern symmetric/2 2 2/2 1/2 2               | 0 1/1 1
      coordinate real symmetric/3 3 2/1 2 5/3 1 6              | 0 5 6/5 0 0/6 0 0
      coordinate integer skew-symmetric/2 2 1/2 1 4            | 0 -4/4 0
      """)
  void readsEachForm(String text, String expected) throws IOException {
    DMatrix matrix = format.read(START + text);
    Fixture.assertSame(matrix, Fixture.rows(expected));
    assertThat(matrix)
        .isInstanceOf(text.startsWith("array") ? DMatrixRMaj.class : DMatrixSparseCSC.class);
    assertThat(format.notes()).isEmpty();
  }

  @Test
  void sortsAndSumsRepeatedEntries() throws IOException {
    DMatrixSparseCSC matrix =
        (DMatrixSparseCSC)
            format.read(START + "coordinate real symmetric/3 3 4/3 1 1/1 1 2/3 1 4/2 1 8");
    assertThat(matrix.col_idx).containsExactly(0, 3, 4, 5);
    assertThat(matrix.nz_rows).startsWith(0, 1, 2, 0, 0);
    assertThat(matrix.nz_values).startsWith(2, 8, 5, 8, 5);
    assertThat(matrix.nz_length).isEqualTo(5);
    assertThat(matrix.indicesSorted).isTrue();
    assertThat(format.notes()).containsExactly("f: summed 1 repeated entry");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      coordinate complex general/1 1 1/1 1 1 1             | 1 | complex
      coordinate real                                      | 1 | a symmetry
      coordinate real upper/1 1 0                          | 1 | unknown symmetry
      array pattern general/1 1                            | 1 | coordinate layout
      array real general/% c                               | 2 | ends before
      array real general/0 2                               | 2 | number of rows
      array real symmetric/2 3                             | 2 | square
      array real general/2 2/1/2/3                         | 5 | ends after 3 of 4 entries
      array real general/2 2/1 2/3 4                       | 3 | too many fields
      array real symmetric/2 2/1/2/2/3                     | 6 | lower triangle
      array real general/20000 20000/1                     | 2 | needs 6.4 GB
      array real general/9000000000 9000000000             | 2 | Java array
      coordinate real general/9 9 1000000000/1 1 1         | 2 | needs 44.0 GB
      coordinate real general/2 2/1 1 1                    | 2 | too few fields
      coordinate real general/2 2 2/1 1 1/2 2              | 4 | too few fields
      coordinate real general/2 2 1/1 1 1/2 2 1            | 4 | goes on after the 1 entry
      coordinate real general/2 2 1/0 1 1                  | 3 | row index "0" is out of the range 1 to 2
      coordinate real general/2 2 1/1 3 1                  | 3 | column index "3" is out
      coordinate real general/2 2 1/1.5 1 1                | 3 | not a whole number
      coordinate real general/2 2 1/1 1 nan                | 3 | must be finite
      coordinate real general/2 2 1/1 1 1,5                | 3 | decimal points
      coordinate real general/2 2 2/1 1 1e308/1 1 1e308    | 4 | sum of the entries at (1, 1)
      coordinate integer general/2 2 1/1 1 1.5             | 3 | not an integer
      coordinate pattern general/2 2 1/1 1 5               | 3 | too many fields
      coordinate real symmetric/2 2 2/2 1 5/1 2 5          | 4 | mirrors that of line 3
      """)
  void namesTheLineAndTheCause(String text, int line, String cause) {
    assertThatThrownBy(() -> format.read(START + text))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("f:" + line + ": ")
        .hasMessageContaining(cause);
  }

  @Test
  void readsASparseMatrixTooLargeToBeDense() throws IOException {
    int n = 100_000;
    String entries =
        IntStream.rangeClosed(1, n)
            .mapToObj(i -> (n + 1 - i) + " " + i + " " + i)
            .collect(Collectors.joining("\n"));
    DMatrix matrix =
        format.read(START + "coordinate real general/" + n + " " + n + " " + n + "/" + entries);
    assertThat(IntStream.range(0, n).allMatch(j -> matrix.get(n - 1 - j, j) == j + 1)).isTrue();
  }
}
