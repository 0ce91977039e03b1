package org.tangentia.manifolds.internal.sphere;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tangentia.manifolds.internal.Fixture.assertNear;
import static org.tangentia.manifolds.internal.Fixture.assertSmall;
import static org.tangentia.manifolds.internal.Fixture.matrix;

import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.tangentia.manifolds.internal.Fixture;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;

class SphereTest {
  private final Manifold sphere = Fixture.manifold("sphere", Map.of("size", 3));
  private final DMatrixRMaj e1 = matrix(1, 1, 0, 0);
  private final DMatrixRMaj e2 = matrix(1, 0, 1, 0);

  /** For xᵀ diag(1,2,3) x at e1, ∇f = 2e1 and ∇²f[e2] = 4e2. */
  @Test
  void hessianOfADiagonalForm() {
    assertNear(
        sphere.at(e1).hessian(Matrices.scale(2, e1)).orElseThrow().apply(e2, Matrices.scale(4, e2)),
        Matrices.scale(2, e2),
        0);
  }

  @Test
  void expTurnsAQuarterCircle() {
    Retraction.Step step =
        Fixture.retraction("sphere", "exp")
            .curve(sphere.at(e1), Matrices.scale(2, e2))
            .at(Math.PI / 4);
    assertNear(step.point(), e2, 1e-15);
    assertNear(step.transport(sphere.at(e2), matrix(1, 0, 3, 5)), matrix(1, -3, 0, 5), 1e-15);
  }

  @Test
  void expOfZeroStays() {
    Retraction.Step step =
        Fixture.retraction("sphere", "exp").curve(sphere.at(e1), e1.createLike()).at(1);
    assertNear(step.point(), e1, 0);
    assertNear(step.transport(sphere.at(e1), e2), e2, 0);
  }

  @Test
  void measuresAndMendsANonPoint() {
    DMatrixRMaj x = matrix(1, 30, 0, 40);
    assertSmall(sphere.error(x) - 49, 0);
    assertThat(sphere.defect(x)).isEqualTo("its norm is 50, not 1");
    assertNear(sphere.projectPoint(x), matrix(1, 0.6, 0, 0.8), 1e-15);
  }
}
