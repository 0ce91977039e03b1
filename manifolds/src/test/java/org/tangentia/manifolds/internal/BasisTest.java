package org.tangentia.manifolds.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tangentia.manifolds.internal.Fixture.assertNear;
import static org.tangentia.manifolds.internal.Fixture.assertSmall;
import static org.tangentia.manifolds.internal.Fixture.manifold;
import static org.tangentia.manifolds.internal.Fixture.matrix;

import java.util.Map;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tangentia.linalg.TangentBasis;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.TangentSpace;

/** What the manifolds' own bases promise beyond the laws of the contract. */
class BasisTest {
  private static TangentSpace space(Manifold manifold) {
    return manifold.at(manifold.randomPoint(new Random(1)));
  }

  private static void assertOrthonormal(TangentSpace space) {
    TangentBasis basis = TangentBasis.of(space).orElseThrow();
    for (int i = 0; i < basis.size(); i++) {
      for (int j = 0; j <= i; j++) {
        assertSmall(space.inner(basis.vector(i), basis.vector(j)) - (i == j ? 1 : 0), 1e-13);
      }
    }
  }

  @Test
  void theConesHaveOrthonormalBasesInTheAffineInvariantMetric() {
    assertOrthonormal(space(Fixture.spd(4, "affine-invariant")));
    assertOrthonormal(Fixture.spd(2, "affine-invariant").at(matrix(2, 1, 1e-21, 1e-21, 1e-40)));
    assertOrthonormal(space(manifold("hpd", Map.of("size", 3))));
    assertOrthonormal(space(manifold("hpd", Map.of("size", 4, "unit-determinant", true))));
  }

  @Test
  void aProductOfSpheresHasAnOrthonormalBasis() {
    Manifold oblique = manifold("oblique", Map.of("rows", 3, "columns", 2));
    assertOrthonormal(space(oblique));
    assertOrthonormal(oblique.at(matrix(2, -1, 0, 0, 0, 0, 1)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"simplex", "doubly-stochastic"})
  void anEntryIsBalancedOnlyByLargerOnes(String name) {
    TangentSpace space = space(manifold(name, Map.of("size", 12)));
    TangentBasis basis = TangentBasis.of(space).orElseThrow();
    double[] x = space.point().data;
    DMatrixRMaj uses = space.point().createLike();
    for (int j = 0; j < basis.size(); j++) {
      DMatrixRMaj u = basis.vector(j);
      int least = -1;
      for (int i = 0; i < x.length; i++) {
        least = u.data[i] != 0 && (least < 0 || x[i] < x[least]) ? i : least;
      }
      assertThat(u.data[least]).isEqualTo(1);
      assertThat(++uses.data[least]).as("vectors with this least entry").isEqualTo(1);
    }
    assertThat(CommonOps_DSCC.checkStructure(basis.matrix())).isTrue();
  }

  /** SO(3) has three vectors of six entries, and each translation three unit vectors. */
  @Test
  void manyRigidMotionsHaveASparseBasis() {
    int count = 20_000;
    TangentSpace space = space(manifold("rigid-motions", Map.of("size", 3, "count", count)));
    DMatrixSparseCSC basis = space.basis().orElseThrow();
    assertThat(basis.numCols).isEqualTo(6 * count);
    assertThat(basis.nz_length).isEqualTo(21 * count);
    DMatrixRMaj last = TangentBasis.of(space).orElseThrow().vector(6 * count - 1);
    assertThat(last.get(12 * count - 1)).isEqualTo(1);
    assertSmall(Matrices.norm(last) - 1, 0);
  }

  @Test
  void aPartOfDimension0AddsNoVector() {
    Map<String, Object> parts =
        Map.of(
            "a", Map.of("type", "stiefel", "rows", 1, "columns", 1),
            "b", Map.of("type", "doubly-stochastic", "size", 1),
            "c", Map.of("type", "euclidean", "size", 1));
    TangentBasis basis =
        TangentBasis.of(space(manifold("product", Map.of("parts", parts)))).orElseThrow();
    assertThat(basis.size()).isEqualTo(1);
    assertNear(basis.vector(0), matrix(1, 0, 0, 1), 0);
  }

  @Test
  void aBasisThatIsTooLargeIsNotOffered() {
    assertThat(space(Fixture.spd(44, "euclidean")).basis()).isPresent();
    assertThat(space(Fixture.spd(45, "euclidean")).basis()).isEmpty();
    assertThat(space(manifold("oblique", Map.of("rows", 51, "columns", 2))).basis()).isEmpty();
    assertThat(space(power(2, Map.of("type", "stiefel", "rows", 700, "columns", 2))).basis())
        .isEmpty();
    assertThat(space(power(100, Map.of("type", "spd", "size", 30))).basis()).isEmpty();
  }

  private static Manifold power(int count, Map<String, Object> factor) {
    return manifold("power", Map.of("count", count, "factor", factor));
  }
}
