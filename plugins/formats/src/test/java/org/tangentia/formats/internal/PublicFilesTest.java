package org.tangentia.formats.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixSparseCSC;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Shape;

class PublicFilesTest {
  static final Path DATA = Path.of(System.getProperty("tangentia.shared", "../shared"), "data");

  static DMatrix read(String file, String settings) throws IOException {
    assumeTrue(Files.isDirectory(DATA), "the public data files are absent");
    String name = file.endsWith(".mtx") ? "matrix-market" : file.substring(file.length() - 3);
    return new Fixture(name, settings).read(Files.readAllBytes(DATA.resolve(file)));
  }

  /**
   * Checksums of a = scipy.io.mmread(f) or numpy.load(f): crc32((a + 0.0).astype('>f8')), by rows.
   */
  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
      binary/jf_skew_t_gamlss_pdf_data.npy, 4, 123, false, 2619924363
      binary/rel_breitwigner_pdf_sample_data_ROOT.npy, 1203, 4, false, 306486396
      binary/mammals_grooming.npy, 468, 18, false, 2271399392
      binary/vertices.npy, 8, 3, false, 2977297002
      matrixmarket/1138_bus.mtx, 1138, 1138, true, 2095246007
      matrixmarket/494_bus.mtx, 494, 494, true, 1620386208
      matrixmarket/bcsstk03.mtx, 112, 112, true, 4235884880
      matrixmarket/bcsstk13.mtx, 2003, 2003, true, 3719739181
      matrixmarket/forms/array_skew-symmetric.mtx, 3, 3, false, 2409812372
      matrixmarket/forms/array_symmetric.mtx, 3, 3, false, 2430729264
      matrixmarket/forms/can___24.mtx, 24, 24, true, 1180335280
      matrixmarket/forms/full_symmetric.mtx, 4, 4, false, 545323294
      matrixmarket/forms/lp_afiro.mtx, 27, 51, true, 4257295141
      matrixmarket/forms/matrix_array_integer_general.mtx, 3, 2, false, 2795717899
      matrixmarket/forms/matrix_array_real_general.mtx, 3, 2, false, 2795717899
      matrixmarket/forms/matrix_coordinate_integer_general.mtx, 3, 3, true, 509491928
      matrixmarket/forms/matrix_coordinate_pattern_general.mtx, 3, 3, true, 509491928
      matrixmarket/forms/matrix_coordinate_real_skew-symmetric.mtx, 3, 3, true, 3588207125
      matrixmarket/forms/nist_ex1.mtx, 5, 5, true, 3374059372
      matrixmarket/forms/nist_ex1_freeformat.mtx, 5, 5, true, 3374059372
      matrixmarket/forms/nist_ex1_more_freeformat.mtx, 5, 5, true, 3374059372
      matrixmarket/forms/skew_int32.mtx, 6, 6, true, 466749485
      matrixmarket/forms/west0067.mtx, 67, 67, true, 53090956
      matrixmarket/forms/windows_lineendings_nist_ex1_more_freeformat.mtx, 5, 5, true, 3374059372
      matrixmarket/gr_30_30.mtx, 900, 900, true, 2749992512
      matrixmarket/karate.mtx, 34, 34, true, 4113782914
      matrixmarket/nos4.mtx, 100, 100, true, 1211284233
      """)
  void agreesWithSciPy(String file, int rows, int columns, boolean sparse, long checksum)
      throws IOException {
    DMatrix matrix = read(file, "");
    assertThat(Shape.of(matrix)).isEqualTo(new Shape(rows, columns));
    assertThat(matrix instanceof DMatrixSparseCSC).isEqualTo(sparse);
    assertThat(checksum(matrix)).isEqualTo(checksum);
  }

  static long checksum(DMatrix matrix) {
    CRC32 crc = new CRC32();
    for (double[] row : Fixture.rows(matrix)) {
      ByteBuffer bytes = ByteBuffer.allocate(8 * row.length);
      Arrays.stream(row).forEach(value -> bytes.putDouble(value + 0.0));
      crc.update(bytes.array());
    }
    return crc.getValue();
  }

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
      matrixmarket/forms/array_hermitian.mtx, complex
      matrixmarket/forms/matrix_array_complex_general.mtx, complex
      matrixmarket/forms/matrix_coordinate_complex_hermitian.mtx, complex
      binary/stable-loc-scale-sample-data.npy, records
      """)
  void refusesWithTheCause(String file, String cause) throws IOException {
    try {
      throw new AssertionError("read as " + Shape.of(read(file, "")));
    } catch (InputException e) {
      assertThat(e).hasMessageContaining(cause);
    }
  }

  @ParameterizedTest
  @CsvSource({"tables/iris.csv, 150, 5, 5.1", "tables/breast_cancer.csv, 569, 31, 17.99"})
  void skipsALineOfCounts(String file, int rows, int columns, double first) throws IOException {
    DMatrix matrix = read(file, "");
    assertThat(Shape.of(matrix)).isEqualTo(new Shape(rows, columns));
    assertThat(matrix.get(0, 0)).isEqualTo(first);
  }
}
