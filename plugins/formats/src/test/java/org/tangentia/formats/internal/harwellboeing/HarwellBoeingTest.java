package org.tangentia.formats.internal.harwellboeing;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tangentia.formats.internal.Fixture;

class HarwellBoeingTest {
  /** A symmetric matrix whose fields touch, with each of Fortran's ways to write a number. */
  private static final String SYMMETRIC =
      """
      A title
                   4             1             1             2             1
      RSA                        3             3             4             0
      (4I1)           (4I1)           (1P,2D9.2)          (2D9.2)
      F                          1             0
      1345
      1323
       2.00D+00-1.50E 00
       3.00-100      450
      1.0 2.0
      """;

  @Test
  void readsFortransNumbers() throws IOException {
    Fixture.assertSame(
        new Fixture("harwell-boeing").read(SYMMETRIC),
        Fixture.rows("2 0 -1.5/0 3e-100 0/-1.5 0 0.45"));
  }

  @Test
  void readsARutherfordBoeingPattern() throws IOException {
    Fixture.assertSame(
        new Fixture("harwell-boeing").read("t/2 1 1 0/pra 1 2 1 0/(3i4) (8i4)/1 1 2/1"),
        Fixture.rows("0 1"));
  }

  @ParameterizedTest
  @CsvSource({
    "RSA,RSE,a sum of elements",
    "1345,1346,do not count",
    "1323,1423,outside",
    "450,x50,f:9: among the values"
  })
  void namesTheCause(String good, String bad, String cause) {
    assertThatThrownBy(() -> new Fixture("harwell-boeing").read(SYMMETRIC.replace(good, bad)))
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"RSA", "RZA", "RHA"})
  void refusesBothTrianglesWithoutMatrixMarketsAdvice(String type) {
    String text = "t/3 1 1 1/" + type + " 2 2 2 0/(3i4) (2i4) (2f4.1)/1 2 3/2 1/5.0 5.0";
    assertThatThrownBy(() -> new Fixture("harwell-boeing").read(text))
        .hasMessage(
            "f: the entry (2, 1) mirrors the entry (1, 2); list one triangle only, or declare the matrix unsymmetric");
  }
}
