package org.tangentia.openblas.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/** Eigenvectors stay orthogonal and accurate as eigenvalues come together. */
class SmallEigenTest {
  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-3, 1e-5, 1e-7, 1e-9, 1e-13, 0})
  void pairsOfEigenvalues(double gap) {
    NativeLibrary.requireBlas();
    try (OpenBlasBackend backend = new OpenBlasBackend()) {
      for (int n : new int[] {28, 51, SmallEigen.MAX_ORDER}) {
        double[] values =
            IntStream.range(0, n).mapToDouble(i -> i - i % 2 * (1 - gap) - 10).toArray();
        for (DMatrixRMaj a :
            List.of(
                CommonOps_DDRM.diag(values),
                Matrices.sym(
                    RandomMatrices_DDRM.symmetricWithEigenvalues(n, new Random(n), values)))) {
          Backend.Eigen eigen = backend.eigen(a);
          DMatrixRMaj v = eigen.vectors();
          assertThat(
                  List.of(
                      Matrices.norm(Matrices.add(backend.gram(v), -1, CommonOps_DDRM.identity(n))),
                      Matrices.norm(
                              Matrices.add(
                                  backend.multiply(a, v), -1, Matrices.scaleColumns(v, values)))
                          / n,
                      Matrices.norm(Matrices.add(eigen.values(), -1, new DMatrixRMaj(values))) / n))
              .allMatch(error -> error <= 1e-13);
        }
      }
    }
  }
}
