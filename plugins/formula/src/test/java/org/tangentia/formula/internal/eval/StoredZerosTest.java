package org.tangentia.formula.internal.eval;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tangentia.formula.internal.Fixture;
import org.tangentia.spi.Evaluation;

/** A zero that sparse data stores means the same as one that it leaves out. */
class StoredZerosTest {
  /** W = diag(4, 9) stores a zero at (1, 2), and X = I, so that 0 · ∞ would arise there. */
  @ParameterizedTest
  @CsvSource({
    "sum(W.*log(X)),     0,  4,  9",
    "sum(W./X),         13, -4, -9",
    "sum(sqrt(W.*X)),    5,  1,  1.5",
    "sum(W./W.*X),       2,  1,  1",
    "trace(X*W*X),      13,  8, 18"
  })
  void aStoredZeroIsNotComputedWith(String text, double value, double first, double last) {
    DMatrixSparseCSC w = new DMatrixSparseCSC(2, 2);
    w.set(0, 0, 4);
    w.set(1, 1, 9);
    w.set(0, 1, 0);

    Evaluation f =
        new Fixture(2, 2)
            .cost(text, Map.of("W", w))
            .at(new DMatrixRMaj(new double[][] {{1, 0}, {0, 1}}));

    Fixture.assertSmall("value", f.value() - value, 1e-14);
    double[] gradient = {first, 0, 0, last};
    for (int k = 0; k < gradient.length; k++) {
      Fixture.assertSmall("gradient", f.gradient().get(k) - gradient[k], 1e-14);
    }
    assertThat(w.nz_length).as("the caller's matrix is unchanged").isEqualTo(3);
  }
}
