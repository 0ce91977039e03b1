package org.tangentia.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.ops.DConvertMatrixStruct;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.linalg.SparseCholesky;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;

/** Sparse factors, on graphs whose elimination ends in each possible way. */
class SparseCholeskyTest {
  private static final Backend BACKEND = new EjmlBackend();

  /** A Laplacian with random weights, whose least eigenvalue is 0. */
  private static DMatrixRMaj laplacian(String kind, int n) {
    Random random = new Random(1);
    DMatrixRMaj a = new DMatrixRMaj(n, n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        boolean joined =
            switch (kind) {
              case "grid" -> i - j == 1 || i - j == 15;
              case "star" -> j == 0;
              case "random" -> random.nextDouble() < 0.02;
              case "empty" -> false;
              default -> true;
            };
        double weight = joined ? 1 + random.nextDouble() : 0;
        a.set(i, j, -weight);
        a.set(j, i, -weight);
        a.add(i, i, weight);
        a.add(j, j, weight);
      }
    }
    return a;
  }

  @ParameterizedTest
  @ValueSource(strings = {"grid", "star", "random", "empty", "full"})
  void solvesWhatIsDefiniteAndRefusesWhatIsNot(String kind) {
    for (int n : new int[] {1, 2, 240}) {
      DMatrixRMaj a = laplacian(kind, n);
      DMatrixSparseCSC sparse = DConvertMatrixStruct.convert(a, (DMatrixSparseCSC) null, 0);
      SparseCholesky pattern = SparseCholesky.forPattern(sparse).orElseThrow();
      DMatrixRMaj x = Matrices.gaussian(new Shape(n, 3), new Random(2));
      DMatrixRMaj b = Matrices.add(BACKEND.multiply(a, x), 0.5, x);

      DMatrixRMaj solved = pattern.invert(sparse, 0.5, BACKEND).orElseThrow().apply(b);

      assertThat(Matrices.norm(Matrices.add(solved, -1, x)) <= 1e-11).isTrue();
      assertThat(pattern.invert(sparse, 1e-8, BACKEND)).isPresent();
      assertThat(pattern.invert(sparse, -1e-8, BACKEND)).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void zerosMayBeStoredInOneTriangleOnly(boolean upper) {
    int n = 240;
    DMatrixRMaj a = laplacian("grid", n);
    DMatrixSparseCSC sparse = DConvertMatrixStruct.convert(a, (DMatrixSparseCSC) null, 0);
    for (int i = 0; i + 7 < n; i += 3) {
      sparse.set(upper ? i : i + 7, upper ? i + 7 : i, 0);
    }
    DMatrixRMaj x = Matrices.gaussian(new Shape(n, 1), new Random(2));
    DMatrixRMaj b = Matrices.add(BACKEND.multiply(a, x), 0.5, x);

    DMatrixRMaj solved =
        SparseCholesky.forPattern(sparse)
            .orElseThrow()
            .invert(sparse, 0.5, BACKEND)
            .orElseThrow()
            .apply(b);

    assertThat(Matrices.norm(Matrices.add(solved, -1, x))).isLessThanOrEqualTo(1e-11);
  }
}
