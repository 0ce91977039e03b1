package org.tangentia.manifolds.internal.product;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tangentia.manifolds.internal.Fixture.assertNear;
import static org.tangentia.manifolds.internal.Fixture.manifold;
import static org.tangentia.manifolds.internal.Fixture.matrix;

import java.util.Map;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tangentia.manifolds.internal.Fixture;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Retraction;

/** A power whose factor names a retraction. */
class PowerRetractionTest {
  /**
   * Four copies of S²: the first moves at speed 2, the second at 3, the last at 1, the third not.
   */
  private static final DMatrixRMaj X = matrix(1, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 1);

  private static final DMatrixRMaj P = matrix(1, 0, 2, 0, 0, 0, 3, 0, 0, 0, -1, 0, 0);
  private static final DMatrixRMaj V = matrix(1, 0, 1, 5, 7, 0, 1, 4, 6, 0, 1, 8, 0);
  private static final DMatrixRMaj ACCELERATION = matrix(1, -4, 0, 0, 0, -9, 0, 0, 0, 0, 0, 0, -1);

  private static Map<String, Object> spheres(int count, Object retraction) {
    return Map.of(
        "count", count, "factor", Map.of("type", "sphere", "size", 3, "retraction", retraction));
  }

  /**
   * The built-in, and the same curves from a retraction that offers no power, as a plugin's may.
   */
  static Stream<Object> exponentials() {
    Retraction withoutPower = (space, p) -> Fixture.retraction("sphere", "exp").curve(space, p);
    return Stream.of("exp", withoutPower);
  }

  @ParameterizedTest
  @MethodSource("exponentials")
  void followsGreatCirclesWithParallelTransport(Object exp) {
    Manifold flat = manifold("power", spheres(4, exp));
    Manifold nested =
        manifold("power", Map.of("count", 2, "factor", manifold("power", spheres(2, exp))));
    // The copies turn by π, 3π/2, 0 and π/2. The part of v along p turns with them.
    for (Manifold power : new Manifold[] {flat, nested}) {
      Retraction.Curve curve = power.retraction().curve(power.at(X), P);
      Retraction.Step step = curve.at(Math.PI / 2);
      assertNear(step.point(), matrix(1, -1, 0, 0, 0, 0, -1, 0, 0, 1, -1, 0, 0), 1e-14);
      assertNear(
          step.transport(power.at(step.point()), V),
          matrix(1, 0, -1, 5, 7, 1, 0, 4, 6, 0, 0, 8, 1),
          1e-14);
      assertNear(curve.acceleration().orElseThrow(), ACCELERATION, 1e-14);
    }
  }

  @Test
  void normalizesEachCopy() {
    Manifold power = manifold("power", spheres(4, "normalization"));
    Retraction.Curve curve = power.retraction().curve(power.at(X), P);
    double a = 1 / Math.sqrt(5);
    double b = 1 / Math.sqrt(10);
    double c = 1 / Math.sqrt(2);
    assertNear(curve.at(1).point(), matrix(1, a, 2 * a, 0, 0, b, 3 * b, 0, 0, 1, -c, 0, c), 1e-15);
    assertNear(curve.acceleration().orElseThrow(), ACCELERATION, 1e-14);
  }

  @Test
  void offersNoAccelerationIfTheFactorOffersNone() {
    Retraction bare =
        (space, p) -> alpha -> Fixture.retraction("sphere", "exp").curve(space, p).at(alpha);
    Manifold power = manifold("power", spheres(4, bare));
    assertThat(power.retraction().curve(power.at(X), P).acceleration()).isEmpty();
  }

  /** A product of so many copies would be refused for lack of memory. */
  @ParameterizedTest
  @MethodSource("exponentials")
  void keepsNoObjectsPerCopy(Object exp) {
    assertThat(manifold("power", spheres(500_000_000, exp)).dimension()).isEqualTo(1_000_000_000);
  }
}
