package org.tangentia.openblas.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ServiceLoader;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.tangentia.spi.Backend;
import org.tangentia.spi.BackendProvider;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Shape;
import org.tangentia.testkit.BackendContract;

class OpenBlasBackendTest extends BackendContract {
  @Override
  protected Backend backend() {
    return new OpenBlasProvider().create(null);
  }

  @Test
  void isFoundAndRepaysFromHalfAMillionMultiplications() {
    BackendProvider provider = ServiceLoader.load(BackendProvider.class).findFirst().orElseThrow();
    assertThat(provider.name()).isEqualTo("openblas");
    assertThat(provider.isWorthLoading(5e5)).isTrue();
    assertThat(provider.isWorthLoading(Math.nextDown(5e5))).isFalse();
  }

  /** 49 · (1/49) is not 1 in floating point, so LAPACK's last pivot here is not zero. */
  @Test
  void equalRowsAreSingular() {
    DMatrixRMaj a = CommonOps_DDRM.identity(40);
    CommonOps_DDRM.insert(new DMatrixRMaj(2, 2, true, 49, 49, 49, 49), a, 0, 0);
    try (OpenBlasBackend backend = new OpenBlasBackend()) {
      assertThat(backend.determinant(a).sign()).isZero();
      assertThatThrownBy(() -> backend.solve(a, a)).isInstanceOf(NumericalException.class);
    }
  }

  /** Java would take over from a native routine that always failed, and the contract not notice. */
  @Test
  void ordinaryMatricesNeedNoFallback() {
    ScratchPool pool = new ScratchPool();
    for (int n : new int[] {30, 300}) {
      DMatrixRMaj a = Matrices.sym(Matrices.gaussian(new Shape(n, n), new SplittableRandom(1)));
      assertThat(new TriangularFactorizations(pool).invertUpper(CommonOps_DDRM.identity(n)))
          .isPresent();
      for (boolean transpose : new boolean[] {false, true}) {
        assertThat(
                new TriangularFactorizations(pool)
                    .solveUpper(CommonOps_DDRM.identity(n), transpose, a))
            .isPresent();
      }
      assertThat(new TriangularFactorizations(pool).solve(a, a)).isPresent();
      assertThat(new TriangularFactorizations(pool).determinant(a)).isPresent();
      assertThat(new OrthogonalFactorizations(pool).qr(a)).isPresent();
      assertThat(new OrthogonalFactorizations(pool).eigen(a, true)).isPresent();
      assertThat(new OrthogonalFactorizations(pool).eigen(a, false)).isPresent();
      assertThat(new OrthogonalFactorizations(pool).svd(a)).isPresent();
      assertThat(new OrthogonalFactorizations(pool).svd(CommonOps_DDRM.extract(a, 0, n, 0, 7)))
          .isPresent();
      assertThat(new OrthogonalFactorizations(pool).svd(CommonOps_DDRM.extract(a, 0, 7, 0, n)))
          .isPresent();
    }
    pool.close();
  }
}
