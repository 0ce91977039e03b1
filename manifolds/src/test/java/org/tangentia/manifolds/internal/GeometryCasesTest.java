package org.tangentia.manifolds.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tangentia.manifolds.internal.Fixture.assertNear;
import static org.tangentia.manifolds.internal.Fixture.assertSmall;
import static org.tangentia.manifolds.internal.Fixture.manifold;
import static org.tangentia.manifolds.internal.Fixture.matrix;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.TangentSpace;

/** Inputs on which geometry libraries are known to fail. */
class GeometryCasesTest {
  private static final Manifold SPHERE = manifold("sphere", Map.of("size", 3));
  private static final Manifold GRASSMANN = manifold("grassmann", Map.of("rows", 4, "columns", 2));
  private static final DMatrixRMaj PLANE = matrix(2, 1, 0, 0, 1, 0, 0, 0, 0);

  private static double distance(Manifold manifold, DMatrixRMaj x, DMatrixRMaj y) {
    return manifold.geodesics().orElseThrow().distance(x, y);
  }

  private static void assertReaches(
      Manifold manifold, DMatrixRMaj x, DMatrixRMaj y, double length) {
    Geodesics geodesics = manifold.geodesics().orElseThrow();
    DMatrixRMaj u = geodesics.log(x, y);
    assertSmall(manifold.at(x).norm(u) - length, 1e-12);
    assertNear(manifold.at(x).project(u), u, 1e-12);
    assertNear(geodesics.exp(x, u), y, 1e-12);
  }

  @Test
  void tinyDistancesKeepTheirDigits() {
    assertSmall(distance(SPHERE, matrix(1, 1, 0, 0), matrix(1, 1, 1e-9, 0)) - 1e-9, 1e-20);
    assertSmall(distance(GRASSMANN, PLANE, matrix(2, 1, 0, 0, 1, 0, 1e-9, 0, 0)) - 1e-9, 1e-18);
    DMatrixRMaj x = Matrices.scale(1 / Math.sqrt(3), matrix(1, 1, 1, 1));
    assertNear(SPHERE.geodesics().orElseThrow().log(x, x), x.createLike(), 0);
  }

  @Test
  void oppositePointsHaveALogarithm() {
    assertReaches(SPHERE, matrix(1, 1, 0, 0), matrix(1, -1, 0, 0), Math.PI);
    assertReaches(
        manifold("subspace-sphere", Map.of("span", matrix(1, 0, 0, 1), "complement", true)),
        matrix(1, 1, 0, 0),
        matrix(1, -1, 0, 0),
        Math.PI);
    assertReaches(
        manifold("rotations", Map.of("size", 3)),
        CommonOps_DDRM.identity(3),
        CommonOps_DDRM.diag(1, -1, -1),
        Math.PI * Math.sqrt(2));
    assertReaches(
        manifold("rotations", Map.of("size", 4)),
        CommonOps_DDRM.identity(4),
        CommonOps_DDRM.diag(-1, -1, -1, -1),
        2 * Math.PI);
    assertReaches(
        manifold("unitary", Map.of("size", 2)),
        matrix(4, 1, 0, 0, 0, 0, 0, 1, 0),
        matrix(4, -1, 0, 0, 0, 0, 0, -1, 0),
        Math.PI * Math.sqrt(2));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 1, 2.0943951023931957, 3, 3.14159265, -3})
  void aRotationsDistanceIsItsAngleTimesRootTwo(double angle) {
    Manifold rotations = manifold("rotations", Map.of("size", 3));
    DMatrixRMaj x = rotations.randomPoint(new Random(1));
    DMatrixRMaj turn =
        matrix(
            3, Math.cos(angle), -Math.sin(angle), 0, Math.sin(angle), Math.cos(angle), 0, 0, 0, 1);
    assertReaches(rotations, x, Fixture.BACKEND.multiply(turn, x), Math.abs(angle) * Math.sqrt(2));
  }

  @Test
  void aSubspaceDoesNotDependOnItsBasis() {
    assertSmall(distance(GRASSMANN, PLANE, matrix(2, 0, -1, 1, 0, 0, 0, 0, 0)), 1e-15);
    assertSmall(
        distance(GRASSMANN, PLANE, matrix(2, 0, 0, 0, 0, 1, 0, 0, 1)) - Math.PI / Math.sqrt(2),
        1e-14);
    Manifold lines = manifold("complex-grassmann", Map.of("rows", 2, "columns", 1));
    assertSmall(distance(lines, matrix(2, 1, 0, 0, 0), matrix(2, 0, 1, 0, 0)), 1e-13);
    assertSmall(distance(lines, matrix(2, 1, 0, 0, 0), matrix(2, 0, 0, 0, 1)) - Math.PI / 2, 1e-13);
  }

  @Test
  void distancesInClosedForm() {
    assertSmall(
        distance(
                Fixture.spd(2, "affine-invariant"),
                CommonOps_DDRM.diag(1, 4),
                matrix(2, 2, 1, 1, 2))
            - 1.30284828758557,
        1e-14);
    assertSmall(
        distance(
                Fixture.spd(2, "bures-wasserstein"),
                CommonOps_DDRM.diag(1, 4),
                CommonOps_DDRM.diag(16, 36))
            - 5,
        1e-14);
    assertSmall(
        distance(
                manifold("hyperboloid", Map.of("size", 1)),
                matrix(1, 1, 0),
                matrix(1, Math.cosh(2), Math.sinh(2)))
            - 2,
        1e-14);
    assertSmall(
        distance(manifold("poincare-ball", Map.of("size", 1)), matrix(1, 0), matrix(1, 0.5))
            - Math.log(3),
        1e-14);
    assertSmall(
        distance(
                manifold("simplex", Map.of("size", 2)),
                matrix(1, 0.25, 0.75),
                matrix(1, 0.75, 0.25))
            - Math.PI / 3,
        1e-14);
  }

  @Test
  void dimensions() {
    assertThat(manifold("grassmann", Map.of("rows", 5, "columns", 2)).dimension()).isEqualTo(6);
    assertThat(manifold("rotations", Map.of("size", 4)).dimension()).isEqualTo(6);
    assertThat(manifold("fixed-rank", Map.of("rows", 5, "columns", 4, "rank", 2)).dimension())
        .isEqualTo(14);
  }

  /** f = X₁₁² on SO(2), at a quarter turn J. */
  @Test
  void theHessianOfRotationsAwayFromTheIdentity() {
    DMatrixRMaj j = matrix(2, 0, -1, 1, 0);
    DMatrixRMaj v = Fixture.BACKEND.multiply(j, j);
    TangentSpace space = manifold("rotations", Map.of("size", 2)).at(j);
    assertSmall(
        space.inner(
                space
                    .hessian(j.createLike())
                    .orElseThrow()
                    .apply(v, matrix(2, 2 * v.get(0), 0, 0, 0)),
                v)
            - 2,
        1e-15);
  }

  @Test
  void powersOfSmallManifoldsAreOneManifold() {
    for (String type : List.of("sphere", "rotations", "euclidean", "complex-circle")) {
      assertThat(
              manifold("power", Map.of("count", 10_000, "factor", Map.of("type", type, "size", 3)))
                  .blocks())
          .as(type)
          .isEmpty();
    }
  }
}
