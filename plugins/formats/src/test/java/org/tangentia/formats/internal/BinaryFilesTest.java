package org.tangentia.formats.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Objects;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Shape;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;

/** Archives and MAT files. The public ones are compared with what NumPy and SciPy read. */
class BinaryFilesTest {
  /**
   * Checksums as in {@link PublicFilesTest}; complex entries are two numbers, and pages are
   * stacked.
   */
  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
      binary/carex_19_data.npz, variable=R, 2, 2, 2770953064
      binary/carex_19_data.npz, variable=Q, 60, 60, 1026634098
      binary/carex_19_data.npz, variable=B, 60, 2, 3879815926
      binary/carex_19_data.npz, variable=A, 60, 60, 2858489057
      binary/carex_20_data.npz, variable=R, 211, 211, 3528484188
      binary/carex_20_data.npz, variable=Q, 421, 421, 245634565
      binary/carex_20_data.npz, variable=B, 421, 211, 1741805646
      binary/carex_20_data.npz, variable=A, 421, 421, 905789247
      binary/test3dmatrix_7.4_GLNX86.mat, , 8, 3, 2693093851
      binary/testmatrix_6.5.1_GLNX86.mat, , 3, 5, 1582717520
      binary/testmatrix_7.4_GLNX86.mat, , 3, 5, 1582717520
      binary/testmulti_7.4_GLNX86.mat, variable=a, 3, 5, 1582717520
      binary/testmulti_7.4_GLNX86.mat, variable=theta, 1, 9, 430994893
      binary/testsparse_7.4_GLNX86.mat, , 3, 5, 1582717520
      matrixmarket/forms/array_hermitian.mtx, complex=true, 3, 6, 112503026
      matrixmarket/forms/matrix_array_complex_general.mtx, complex=true, 3, 4, 2294929316
      matrixmarket/forms/matrix_coordinate_complex_hermitian.mtx, complex=true, 3, 6, 3023332355
      """)
  void agreesWithSciPy(String file, String settings, int rows, int columns, long checksum)
      throws IOException {
    DMatrix matrix = PublicFilesTest.read(file, Objects.toString(settings, ""));

    assertThat(Shape.of(matrix)).isEqualTo(new Shape(rows, columns));
    assertThat(PublicFilesTest.checksum(matrix)).isEqualTo(checksum);
  }

  @ParameterizedTest
  @CsvSource({
    "carex_19_data.npz, , variable = \"",
    "carex_19_data.npz, variable=Z, no array is named",
    "testmulti_7.4_GLNX86.mat, , \"theta\""
  })
  void aChoiceAmongArraysListsThem(String file, String settings, String cause) {
    assumeTrue(Files.isDirectory(PublicFilesTest.DATA), "the public data files are absent");
    assertThatThrownBy(() -> PublicFilesTest.read("binary/" + file, Objects.toString(settings, "")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "mat, MATLAB 7.3 MAT-file, -v7",
    "mat, # Created by Octave, format = csv",
    "npz, text, no .npz archive"
  })
  void anotherKindOfFileIsNamed(String format, String start, String cause) {
    assertThatThrownBy(() -> new Fixture(format).read(start + " ".repeat(200)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"matrix-market", "npy", "npz", "mat"})
  void complexNumbersGoBothWaysButOnlyWhenAsked(String name) throws IOException {
    Fixture complex = new Fixture(name, "complex=true");
    byte[] bytes = complex.write(new DMatrixRMaj(Fixture.rows("1 2 3 4/5 -0.0 7 8")));

    Fixture.assertSame(complex.read(bytes), Fixture.rows("1 2 3 4/5 -0.0 7 8"));
    Fixture.assertSame(
        complex.read(new Fixture(name).write(new DMatrixRMaj(Fixture.rows("1 2")))),
        Fixture.rows("1 0 2 0"));
    assertThatThrownBy(() -> new Fixture(name).read(bytes)).hasMessageContaining("complex = true");
    assertThatThrownBy(() -> complex.write(new DMatrixRMaj(2, 3)))
        .isInstanceOf(InputException.class);
  }

  @Test
  void aFieldOfAStructIsChosenByItsPath() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Sink sink = Sinks.wrapNonSeeking(bytes)) {
      Mat5.newWriter(sink)
          .setDeflateLevel(0)
          .writeMat(
              Mat5.newMatFile()
                  .addArray(
                      "Problem",
                      Mat5.newStruct()
                          .set("A", Mat5.newScalar(7))
                          .set("name", Mat5.newString("x"))));
    }

    Fixture.assertSame(
        new Fixture("mat", "variable=Problem.A").read(bytes.toByteArray()), Fixture.rows("7"));
    assertThatThrownBy(() -> new Fixture("mat").read(bytes.toByteArray()))
        .hasMessageContaining("Problem.FIELD");
    assertThatThrownBy(() -> new Fixture("mat", "variable=Problem.name").read(bytes.toByteArray()))
        .hasMessageContaining("holds no numbers");
  }
}
