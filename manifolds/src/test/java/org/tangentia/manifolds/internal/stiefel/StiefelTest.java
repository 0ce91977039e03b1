package org.tangentia.manifolds.internal.stiefel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tangentia.manifolds.internal.Fixture.BACKEND;
import static org.tangentia.manifolds.internal.Fixture.assertNear;
import static org.tangentia.manifolds.internal.Fixture.assertSmall;
import static org.tangentia.manifolds.internal.Fixture.matrix;
import static org.tangentia.manifolds.internal.Fixture.tangent;

import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tangentia.manifolds.internal.Fixture;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

class StiefelTest {
  private final Random random = new Random(1);
  private final Manifold stiefel = Fixture.stiefel(30, 6);
  private final DMatrixRMaj x = stiefel.randomPoint(random);
  private final TangentSpace space = stiefel.at(x);

  @Test
  void qrOfZeroKeepsSigns() {
    for (DMatrixRMaj start : List.of(x, Matrices.scale(-1, x))) {
      assertNear(
          stiefel.retraction().curve(stiefel.at(start), x.createLike()).at(1).point(),
          start,
          1e-14);
    }
  }

  /** Along a direction of rank 1, the condition number of X + αP is about α. */
  @ParameterizedTest
  @ValueSource(strings = {"qr", "polar", "cayley"})
  void staysOrthonormalAtEveryConditionNumber(String name) {
    DMatrixRMaj z = Matrices.gaussian(new Shape(30, 1), random);
    DMatrixRMaj outside = BACKEND.multiplyAdd(-1, x, BACKEND.multiplyTransposeA(x, z), z);
    DMatrixRMaj p = BACKEND.multiply(outside, Matrices.gaussian(new Shape(1, 6), random));
    p = Matrices.scale(1 / Matrices.norm(p), p);
    Retraction.Curve curve = Fixture.retraction("stiefel", name).curve(space, p);
    DMatrixRMaj a = Matrices.gaussian(new Shape(1, 30), random);
    // Cayley's system has a condition number of about α², and is rejected once it is singular.
    double longest = name.equals("cayley") ? 1e7 : 1e12;
    for (double alpha = 0.01; alpha < longest; alpha *= 1.5) {
      Retraction.Step step = curve.at(alpha);
      assertSmall(stiefel.error(step.point()), 1e-14);
      if (alpha < 500 || alpha > 1e4) {
        assertThat(step.combination().isPresent()).isEqualTo(alpha < 500);
      }
      if (step.combination().isPresent()) {
        assertNear(
            step.combination().get().apply(BACKEND.multiply(a, x), BACKEND.multiply(a, p)),
            BACKEND.multiply(a, step.point()),
            1e-11);
      }
      DMatrixRMaj y = Matrices.add(x, alpha, p);
      if (name.equals("qr")) {
        assertNear(step.point(), BACKEND.qr(y).q(), 1e-14 * (1 + alpha));
      } else if (name.equals("polar")) {
        DMatrixRMaj h = BACKEND.multiplyTransposeA(step.point(), y);
        assertNear(BACKEND.multiply(step.point(), Matrices.sym(h)), y, 1e-12 * (1 + alpha));
        assertThat(BACKEND.cholesky(Matrices.sym(h))).isPresent();
      }
    }
  }

  @Test
  void cayleyMatchesItsFullForm() {
    DMatrixRMaj p = tangent(space, random);
    DMatrixRMaj halved = BACKEND.multiplyAdd(-0.5, x, BACKEND.multiplyTransposeA(x, p), p);
    DMatrixRMaj omega =
        Matrices.add(
            BACKEND.multiplyTransposeB(halved, x), -1, BACKEND.multiplyTransposeB(x, halved));
    DMatrixRMaj expected =
        BACKEND.solve(
            Matrices.add(CommonOps_DDRM.identity(30), -1.5, omega),
            BACKEND.multiplyAdd(1.5, omega, x, x));
    assertNear(
        Fixture.retraction("stiefel", "cayley").curve(space, p).at(3).point(), expected, 1e-14);
  }

  /** For f = X₁₁² at J = [0 −1; 1 0], ∇f = 0, and V = J² = −I has ∇²f[V] = −2e1e1ᵀ. */
  @Test
  void hessianAtAQuarterTurn() {
    TangentSpace turn = Fixture.stiefel(2, 2).at(matrix(2, 0, -1, 1, 0));
    DMatrixRMaj v = matrix(2, -1, 0, 0, -1);
    assertSmall(
        turn.inner(turn.hessian(v.createLike()).orElseThrow().apply(v, matrix(2, -2, 0, 0, 0)), v)
            - 2,
        1e-15);
  }

  @Test
  void defectNamesTheCause() {
    assertThat(Fixture.stiefel(3, 2).defect(matrix(2, 1, 2, 2, 4, 3, 6))).contains("rank is 1");
    assertThat(Fixture.stiefel(3, 2).defect(matrix(2, 2, 0, 0, 1, 0, 0)))
        .contains("not orthonormal", "by 3");
  }

  @Test
  void projectsToTheNearestPoint() {
    DMatrixRMaj stretch = Matrices.sym(Matrices.gaussian(new Shape(6, 6), random));
    DMatrixRMaj off = BACKEND.multiplyAdd(1e-4, x, stretch, x);
    assertThat(stiefel.error(off)).isBetween(1e-4, 1e-2);
    assertNear(stiefel.projectPoint(off), x, 1e-14);
  }
}
