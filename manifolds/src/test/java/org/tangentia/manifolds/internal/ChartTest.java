package org.tangentia.manifolds.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tangentia.manifolds.internal.Fixture.BACKEND;
import static org.tangentia.manifolds.internal.Fixture.assertNear;
import static org.tangentia.manifolds.internal.Fixture.assertSmall;
import static org.tangentia.manifolds.internal.Fixture.manifold;
import static org.tangentia.manifolds.internal.Fixture.matrix;

import java.util.Map;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/** The charts of the definite matrices, at points near the edge. */
class ChartTest {
  private static TangentSpace.Chart forLinear(TangentSpace space, DMatrixRMaj g) {
    return space.chart(g, u -> 0).orElseThrow();
  }

  private static DMatrixRMaj ofLinear(TangentSpace space, DMatrixRMaj g, DMatrixRMaj u) {
    return forLinear(space, g).hessian().apply(u, u.createLike());
  }

  /**
   * Along U = X, the curve is (1 + t/2)²X, so ⟨H[X], X⟩ = ½⟨G, X⟩. An explicit X⁻¹X would be off by
   * κε.
   */
  @ParameterizedTest
  @ValueSource(strings = {"euclidean", "affine-invariant", "bures-wasserstein"})
  void spdIsAccurateAtAConditionOf1e15(String metric) {
    Random random = new Random(1);
    DMatrixRMaj q = BACKEND.qr(Matrices.gaussian(new Shape(3, 3), random)).q();
    DMatrixRMaj x =
        Matrices.sym(
            BACKEND.multiplyTransposeB(Matrices.scaleColumns(q, new double[] {1, 0.3, 1e-15}), q));
    DMatrixRMaj g = Matrices.gaussian(new Shape(3, 3), random);

    DMatrixRMaj h = ofLinear(Fixture.spd(3, metric).at(x), g, x);

    assertSmall(Matrices.dot(h, x) - 0.5 * Matrices.dot(g, x), 1e-14);
    assertNear(h, Matrices.sym(h), 0);
  }

  /** For U = [0 1; 1 0] and X = diag(a, b), a > b, the curve has γ''(0) = diag(0, 2/a). */
  @ParameterizedTest
  @ValueSource(strings = {"euclidean", "affine-invariant", "bures-wasserstein"})
  void spdSeesTheEdgeInEveryMetric(String metric) {
    TangentSpace space = Fixture.spd(2, metric).at(CommonOps_DDRM.diag(1, 1e-40));
    DMatrixRMaj u = matrix(2, 0, 1, 1, 0);

    assertSmall(Matrices.dot(ofLinear(space, matrix(2, 3, 7, -7, 5), u), u) / 10 - 1, 1e-15);
    assertNear(
        space.inward(CommonOps_DDRM.diag(5, -2)).orElseThrow(), CommonOps_DDRM.diag(0, 1), 1e-15);
  }

  /**
   * For U = [0 i; −i 0], too, γ''(0) is diag(0, 2/a), and diag(1/b, 1/a) along the exponential map.
   */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void hpdSeesTheEdge(boolean unitDeterminant) {
    TangentSpace space =
        manifold("hpd", Map.of("size", 2, "unit-determinant", unitDeterminant))
            .at(matrix(4, 1e7, 0, 0, 0, 0, 0, 1e-7, 0));
    DMatrixRMaj u = matrix(4, 0, 0, 0, 1, 0, -1, 0, 0);
    DMatrixRMaj g = matrix(4, 0, 0, 0, 0, 0, 0, 3, 0);

    assertSmall(
        Matrices.dot(ofLinear(space, g, u), u) / (unitDeterminant ? 3e-7 : 6e-7) - 1, 1e-15);
  }

  /** The factor [0 1] of diag(1e-40, 1) becomes [1 1], whatever the order of the entries. */
  @Test
  void anEigenvectorTurnsFarAtTheEdge() {
    Manifold spd = Fixture.spd(2, "euclidean");
    DMatrixRMaj y =
        forLinear(spd.at(CommonOps_DDRM.diag(1e-40, 1)), CommonOps_DDRM.identity(2))
            .point()
            .apply(matrix(2, 0, 1, 1, 0));

    assertNear(y, matrix(2, 1, 1, 1, 1), 1e-13);
    assertSmall(spd.error(y), 0);
  }

  /** The cost −logdet X has the gradient −X⁻¹, and at X = I the curvature ‖U‖². */
  @Test
  void aBarrierGetsTheExponentialMap() {
    DMatrixRMaj identity = CommonOps_DDRM.identity(2);
    TangentSpace.Chart chart =
        Fixture.spd(2, "euclidean")
            .at(identity)
            .chart(Matrices.scale(-1, identity), u -> Matrices.dot(u, u))
            .orElseThrow();

    assertNear(chart.point().apply(identity), Matrices.scale(Math.E, identity), 1e-14);
    assertThat(chart.preconditioner()).isEmpty();
  }

  /** The entry has H[u] = gu/2x, and the circle −(xᵀg)u. */
  @Test
  void aProductUsesTheRiemannianHessianOfItsOtherParts() {
    Map<String, Object> circle = Map.of("type", "sphere", "size", 2);
    Map<String, Object> entry = Map.of("type", "spd", "size", 1);
    Manifold mixed = manifold("product", Map.of("parts", Map.of("a", entry, "b", circle)));
    Manifold torus = manifold("product", Map.of("parts", Map.of("a", circle, "b", circle)));

    assertNear(
        ofLinear(mixed.at(matrix(1, 0.25, 1, 0)), matrix(1, 2, 3, 5), matrix(1, 1, 0, 1)),
        matrix(1, 4, 0, -3),
        0);
    assertThat(torus.at(matrix(1, 1, 0, 1, 0)).chart(matrix(1, 1, 1, 1, 1), u -> 0)).isEmpty();
  }
}
