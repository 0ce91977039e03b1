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

/** The Hessian of a linear cost along the retraction, at points near an edge. */
class PullbackHessianTest {
  private static DMatrixRMaj ofLinear(TangentSpace space, DMatrixRMaj g, DMatrixRMaj u) {
    return space.pullbackHessian(g).orElseThrow().apply(u, u.createLike());
  }

  /** Along U = X, the curve is eᵗX, so H[X] = sym G. An explicit X⁻¹X would be off by κε. */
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

    assertSmall(Matrices.dot(h, x) - Matrices.dot(g, x), 1e-14);
    assertNear(h, Matrices.sym(h), 0);
  }

  /** For U = [0 1; 1 0] and X = diag(a, b), UX⁻¹U = diag(1/b, 1/a). */
  @ParameterizedTest
  @ValueSource(strings = {"euclidean", "affine-invariant", "bures-wasserstein"})
  void spdSeesTheEdgeInEveryMetric(String metric) {
    TangentSpace space = Fixture.spd(2, metric).at(CommonOps_DDRM.diag(1, 1e-40));
    DMatrixRMaj u = matrix(2, 0, 1, 1, 0);

    assertSmall(Matrices.dot(ofLinear(space, matrix(2, 3, 7, -7, 0), u), u) / 3e40 - 1, 1e-15);
    assertNear(
        space.inward(CommonOps_DDRM.diag(5, -2)).orElseThrow(), CommonOps_DDRM.diag(0, 1), 1e-15);
  }

  /** For U = [0 i; −i 0], too, UX⁻¹U = diag(1/b, 1/a). */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void hpdSeesTheEdge(boolean unitDeterminant) {
    TangentSpace space =
        manifold("hpd", Map.of("size", 2, "unit-determinant", unitDeterminant))
            .at(matrix(4, 1e7, 0, 0, 0, 0, 0, 1e-7, 0));
    DMatrixRMaj u = matrix(4, 0, 0, 0, 1, 0, -1, 0, 0);
    DMatrixRMaj g = matrix(4, 0, 0, 0, 0, 0, 0, 3, 0);

    assertSmall(Matrices.dot(ofLinear(space, g, u), u) / 3e-7 - 1, 1e-15);
  }

  /** The entry has H[u] = gu/x, and the circle −(xᵀg)u. */
  @Test
  void aProductUsesTheRiemannianHessianOfItsOtherParts() {
    Map<String, Object> circle = Map.of("type", "sphere", "size", 2);
    Map<String, Object> entry = Map.of("type", "positive", "rows", 1, "columns", 1);
    Manifold mixed = manifold("product", Map.of("parts", Map.of("a", entry, "b", circle)));
    Manifold torus = manifold("product", Map.of("parts", Map.of("a", circle, "b", circle)));

    assertNear(
        ofLinear(mixed.at(matrix(1, 0.25, 1, 0)), matrix(1, 2, 3, 5), matrix(1, 1, 0, 1)),
        matrix(1, 8, 0, -3),
        0);
    assertThat(torus.at(matrix(1, 1, 0, 1, 0)).pullbackHessian(matrix(1, 1, 1, 1, 1))).isEmpty();
  }
}
