package org.tangentia.manifolds.internal.spd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tangentia.manifolds.internal.Fixture.BACKEND;
import static org.tangentia.manifolds.internal.Fixture.assertNear;
import static org.tangentia.manifolds.internal.Fixture.assertSmall;
import static org.tangentia.manifolds.internal.Fixture.matrix;
import static org.tangentia.manifolds.internal.Fixture.tangent;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tangentia.manifolds.internal.Fixture;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.TangentSpace;

class SpdTest {
  private final Random random = new Random(1);
  private final Manifold flat = Fixture.spd(2, "euclidean");
  private final Manifold affine = Fixture.spd(2, "affine-invariant");
  private final DMatrixRMaj identity = CommonOps_DDRM.identity(2);

  @Test
  void innerProductAndHessianOfTheTrace() {
    DMatrixRMaj x = matrix(2, 1, 0, 0, 4);
    DMatrixRMaj u = matrix(2, 0, 1, 1, 0);
    TangentSpace space = affine.at(x);
    assertSmall(space.inner(u, u) - 0.5, 1e-15);
    assertSmall(space.norm(u) - Math.sqrt(0.5), 1e-15);
    assertSmall(space.scale() - space.norm(x), 1e-15);
    assertNear(
        space.hessian(identity).orElseThrow().apply(u, u.createLike()),
        Matrices.scale(2.5, u),
        1e-15);
    assertSmall(flat.at(x).inner(u, u) - 2, 0);
    assertNear(flat.at(x).hessian(identity).orElseThrow().apply(u, matrix(2, 0, 2, 0, 0)), u, 0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.2, -3, 3})
  void expMatchesItsPowerSeries(double alpha) {
    Manifold spd = Fixture.spd(5, "euclidean");
    DMatrixRMaj x = spd.randomPoint(random);
    DMatrixRMaj p = tangent(spd.at(x), random);
    DMatrixRMaj quotient = BACKEND.solve(x, p);
    DMatrixRMaj term = x;
    DMatrixRMaj sum = x;
    for (int k = 1; k < 50; k++) {
      term = Matrices.scale(alpha / k, BACKEND.multiply(term, quotient));
      sum = Matrices.add(sum, 1, term);
    }
    assertNear(spd.retraction().curve(spd.at(x), p).at(alpha).point(), sum, 1e-12);
  }

  @Test
  void expShrinksWithoutCancellation() {
    DMatrixRMaj y = flat.retraction().curve(flat.at(identity), identity).at(-100).point();
    assertNear(Matrices.scale(Math.exp(100), y), identity, 1e-13);
  }

  @Test
  void affineTransportIsParallel() {
    Manifold spd = Fixture.spd(4, "affine-invariant");
    for (DMatrixRMaj x : List.of(spd.randomPoint(random), CommonOps_DDRM.identity(4))) {
      TangentSpace space = spd.at(x);
      DMatrixRMaj p = tangent(space, random);
      DMatrixRMaj u = tangent(space, random);
      DMatrixRMaj v = tangent(space, random);
      Retraction.Curve curve = spd.retraction().curve(space, p);
      Retraction.Step step = curve.at(1);
      TangentSpace target = spd.at(step.point());
      assertSmall(
          target.inner(step.transport(target, u), step.transport(target, v)) - space.inner(u, v),
          1e-13);
      // A parallel field has V' = sym(γ'γ⁻¹V), and a geodesic's velocity is one.
      Retraction.Step ahead = curve.at(1 + 1e-5);
      Retraction.Step behind = curve.at(1 - 1e-5);
      DMatrixRMaj velocity = Matrices.combine(5e4, ahead.point(), -5e4, behind.point());
      assertNear(step.transport(target, p), velocity, 1e-8);
      assertNear(
          Matrices.combine(
              5e4,
              ahead.transport(spd.at(ahead.point()), v),
              -5e4,
              behind.transport(spd.at(behind.point()), v)),
          Matrices.sym(
              BACKEND.multiply(velocity, BACKEND.solve(step.point(), step.transport(target, v)))),
          1e-8);
    }
  }

  @Test
  void euclideanTransportIsTheIdentity() {
    DMatrixRMaj v = matrix(2, 1, 2, 2, 3);
    Retraction.Step step = flat.retraction().curve(flat.at(flat.randomPoint(random)), v).at(0.3);
    assertNear(step.transport(flat.at(step.point()), v), v, 0);
  }

  @ParameterizedTest
  @CsvSource({
    "exp, 20",
    "exp, 25",
    "exp, -25",
    "exp, -1000",
    "exp, 1000",
    "second-order, 1e9",
    "second-order, 1e200"
  })
  void stepToASingularOrInfiniteMatrixIsRejected(String name, double alpha) {
    Retraction.Curve curve =
        Fixture.retraction("spd", name).curve(flat.at(identity), matrix(2, 1, 1, 1, 1));
    assertThatThrownBy(() -> curve.at(alpha)).isInstanceOf(NumericalException.class);
  }

  @Test
  void badlyScaledStepIsAccepted() {
    DMatrixRMaj y =
        flat.retraction().curve(flat.at(identity), matrix(2, 0, 0, 0, -1)).at(100).point();
    assertSmall(y.get(1, 1) * Math.exp(100) - 1, 1e-13);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 150})
  void randomPointIsModerate(int n) {
    Manifold spd = Fixture.spd(n, "euclidean");
    DMatrixRMaj x = spd.randomPoint(random);
    DMatrixRMaj values = BACKEND.eigenvalues(x);
    assertSmall(spd.error(x), 0);
    assertSmall(values.get(n - 1) / values.get(0), 10);
    assertSmall(Arrays.stream(values.data).map(Math::log).sum(), Math.log(2));
  }

  @Test
  void errorIsRelativeAndInfiniteOutsideTheCone() {
    assertSmall(
        Fixture.spd(200, "euclidean").error(Matrices.scale(1e-3, CommonOps_DDRM.identity(200))), 0);
    DMatrixRMaj skewed = matrix(2, 3, 1, -1, 5);
    assertSmall(flat.error(Matrices.scale(1e-200, skewed)) - Math.sqrt(2) / 6, 1e-15);
    assertThat(flat.defect(skewed)).contains("not symmetric");
    assertNear(flat.projectPoint(skewed), matrix(2, 3, 0, 0, 5), 0);
    assertThat(flat.error(matrix(2, 1, 2, 2, 1))).isInfinite();
    assertThat(flat.defect(matrix(2, 1, 2, 2, 1)))
        .contains("not positive definite", "from -1 to 3");
  }
}
