package org.tangentia.formats.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;

class WritingTest {
  @ParameterizedTest
  @ValueSource(strings = {"csv", "matrix-market", "npy"})
  void ignoresTheLocale(String name) throws IOException {
    double[][] rows = Fixture.rows("1234.5 -0.0/4.9e-324 1.7976931348623157e308");
    byte[] usual = new Fixture(name).write(new DMatrixRMaj(rows));
    Locale before = Locale.getDefault();
    try {
      Locale.setDefault(Locale.GERMANY);
      assertThat(new Fixture(name).write(new DMatrixRMaj(rows))).isEqualTo(usual);
      Fixture.assertSame(new Fixture(name).read(usual), rows);
    } finally {
      Locale.setDefault(before);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"0 1 2/1.5 2.5 3.5", "0 1.5/1 2.5/2 3.5", "1 5/2 5/3 5", "0/1.5", "1.234 2.345"})
  void writesNoTableThatSeemsToHaveLabels(String text) throws IOException {
    for (String settings : List.of("", "delimiter=semicolon", "delimiter=tab")) {
      Fixture reader = new Fixture("csv");
      byte[] bytes = new Fixture("csv", settings).write(new DMatrixRMaj(Fixture.rows(text)));
      Fixture.assertSame(reader.read(bytes), Fixture.rows(text));
      assertThat(reader.notes()).singleElement().asString().doesNotContain(";");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "matrix-market", "npy"})
  void readsBackMoreThanOneBuffer(String name) throws IOException {
    DMatrixRMaj matrix = Matrices.gaussian(new Shape(20, 4000), new Random(1));
    Fixture format = new Fixture(name);
    Fixture.assertSame(format.read(format.write(matrix)), Fixture.rows(matrix));
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "matrix-market", "npy"})
  void refusesWhatCouldNotBeReadBack(String name) {
    assertThatThrownBy(() -> new Fixture(name).write(new DMatrixRMaj(Fixture.rows("1 NaN"))))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("NaN in row 1, column 2");
  }

  @Test
  void g2oRefusesWhatCouldNotBeReadBack() {
    Fixture format = new Fixture("g2o");
    assertThatThrownBy(() -> format.write(new DMatrixRMaj(Fixture.rows("1 NaN 0 0"))))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("NaN in row 1, column 2");
    assertThatThrownBy(() -> format.write(new DMatrixRMaj(0, 4)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("empty");
  }

  @Test
  void g2oWritesNumbersAsTheOtherTextFormatsDo() throws IOException {
    assertThat(new Fixture("g2o").write(new DMatrixRMaj(Fixture.rows("1 1e7 0.5 0"))))
        .asString(StandardCharsets.UTF_8)
        .isEqualTo("VERTEX_SE2 1 10000000.0 0.5 0.0\n");
  }
}
