package org.tangentia.manifolds.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tangentia.manifolds.internal.Fixture.BACKEND;
import static org.tangentia.manifolds.internal.Fixture.assertNear;
import static org.tangentia.manifolds.internal.Fixture.assertSmall;
import static org.tangentia.manifolds.internal.Fixture.tangent;

import java.util.Map;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

class RetractionLawsTest {
  private static final double H = 1e-4;

  private final Random random = new Random(1);

  static Stream<Arguments> all() {
    return Stream.concat(
        combining(),
        Stream.of("euclidean", "affine-invariant")
            .flatMap(metric -> cases("spd", Fixture.spd(4, metric), "exp", "second-order")));
  }

  static Stream<Arguments> combining() {
    return Stream.of(
            cases(
                "euclidean",
                Fixture.manifold("euclidean", Map.of("rows", 3, "columns", 2)),
                "addition"),
            cases("sphere", Fixture.manifold("sphere", Map.of("size", 5)), "normalization", "exp"),
            cases("stiefel", Fixture.stiefel(5, 3), "qr", "polar", "cayley"))
        .flatMap(Function.identity());
  }

  private static Manifold small(String name) {
    return switch (name) {
      case "stiefel" -> Fixture.stiefel(4, 2);
      case "spd" -> Fixture.spd(4, "affine-invariant");
      default -> Fixture.manifold(name, Map.of("size", 4));
    };
  }

  private static Stream<Arguments> cases(String name, Manifold manifold, String... retractions) {
    return Stream.of(retractions)
        .map(retraction -> Arguments.of(manifold, Fixture.retraction(name, retraction)));
  }

  @ParameterizedTest
  @MethodSource("all")
  void curveHasItsStatedDerivatives(Manifold manifold, Retraction retraction) {
    DMatrixRMaj x = manifold.randomPoint(random);
    DMatrixRMaj p = Matrices.scale(1.7, tangent(manifold.at(x), random));
    DMatrixRMaj xBefore = x.copy();
    DMatrixRMaj pBefore = p.copy();
    Retraction.Curve curve = retraction.curve(manifold.at(x), p);
    DMatrixRMaj ahead = curve.at(H).point();
    DMatrixRMaj behind = curve.at(-H).point();
    assertNear(curve.at(0).point(), x, 1e-14);
    assertNear(Matrices.combine(0.5 / H, ahead, -0.5 / H, behind), p, 1e-6);
    assertNear(
        curve.acceleration().orElseThrow(),
        Matrices.scale(1 / (H * H), Matrices.add(Matrices.add(ahead, 1, behind), -2, x)),
        1e-5);
    assertNear(x, xBefore, 0);
    assertNear(p, pBefore, 0);
  }

  @ParameterizedTest
  @MethodSource("all")
  void needsOnlyThePublicSpace(Manifold manifold, Retraction retraction) {
    TangentSpace own = manifold.at(manifold.randomPoint(random));
    TangentSpace foreign =
        new TangentSpace() {
          @Override
          public DMatrixRMaj point() {
            return own.point();
          }

          @Override
          public DMatrixRMaj project(DMatrixRMaj ambient) {
            return own.project(ambient);
          }

          @Override
          public DMatrixRMaj metric(DMatrixRMaj u) {
            return own.metric(u);
          }
        };
    DMatrixRMaj p = tangent(own, random);
    DMatrixRMaj v = tangent(own, random);
    Retraction.Step expected = retraction.curve(own, p).at(0.7);
    Retraction.Step step = retraction.curve(foreign, p).at(0.7);
    TangentSpace target = manifold.at(step.point());
    DMatrixRMaj carried = step.transport(target, v);
    assertNear(step.point(), expected.point(), 0);
    assertNear(carried, expected.transport(target, v), 0);
    assertNear(target.project(carried), carried, 1e-14);
    assertNear(retraction.curve(foreign, p).at(0).transport(own, v), v, 1e-14);
  }

  /**
   * The Hessian's quadratic form is (f∘γ)''(0) on any curve with no acceleration on the manifold.
   */
  @ParameterizedTest
  @CsvSource({"sphere, exp", "stiefel, polar", "spd, exp"})
  void hessianMatchesSecondDifferences(String name, String retraction) {
    Manifold manifold = small(name);
    DMatrixRMaj x = manifold.randomPoint(random);
    DMatrixRMaj a = Matrices.sym(Matrices.gaussian(new Shape(4, 4), random));
    DMatrixRMaj b = Matrices.gaussian(manifold.shape(), random);
    ToDoubleFunction<DMatrixRMaj> f =
        y -> Matrices.dot(y, Matrices.add(b, 0.5, BACKEND.multiply(a, y)));
    DMatrixRMaj gradient = BACKEND.multiplyAdd(1, a, x, b);
    TangentSpace space = manifold.at(x);
    BinaryOperator<DMatrixRMaj> hessian = space.hessian(gradient).orElseThrow();
    DMatrixRMaj u = tangent(space, random);
    DMatrixRMaj v = tangent(space, random);
    DMatrixRMaj hu = hessian.apply(u, BACKEND.multiply(a, u));
    Retraction.Curve curve = Fixture.retraction(name, retraction).curve(space, u);
    double ahead = f.applyAsDouble(curve.at(H).point());
    double behind = f.applyAsDouble(curve.at(-H).point());
    assertSmall(space.inner(space.gradient(gradient), u) - (ahead - behind) / (2 * H), 1e-6);
    assertSmall(space.inner(hu, u) - (ahead + behind - 2 * f.applyAsDouble(x)) / (H * H), 1e-5);
    assertSmall(
        space.inner(hu, v) - space.inner(u, hessian.apply(v, BACKEND.multiply(a, v))), 1e-13);
    assertNear(space.project(hu), hu, 1e-13);
  }

  @ParameterizedTest
  @MethodSource("combining")
  void combinationCarriesAProduct(Manifold manifold, Retraction retraction) {
    DMatrixRMaj x = manifold.randomPoint(random);
    DMatrixRMaj p = tangent(manifold.at(x), random);
    DMatrixRMaj a = Matrices.gaussian(new Shape(2, x.numRows), random);
    for (double alpha : new double[] {0, 1e-9, 0.6, -3, 100}) {
      Retraction.Step step = retraction.curve(manifold.at(x), p).at(alpha);
      assertNear(
          step.combination().orElseThrow().apply(BACKEND.multiply(a, x), BACKEND.multiply(a, p)),
          BACKEND.multiply(a, step.point()),
          1e-12);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "sphere, normalization",
    "sphere, exp",
    "stiefel, qr",
    "stiefel, polar",
    "stiefel, cayley"
  })
  void errorDoesNotDrift(String name, String retractionName) {
    Manifold manifold = small(name);
    Retraction retraction = Fixture.retraction(name, retractionName);
    DMatrixRMaj x = manifold.randomPoint(random);
    double worst = 0;
    for (int k = 0; k < 100_000; k++) {
      TangentSpace space = manifold.at(x);
      x = retraction.curve(space, tangent(space, random)).at(0.1).point();
      worst = Math.max(worst, manifold.error(x));
    }
    assertSmall(worst, 4e-15);
  }

  @ParameterizedTest
  @MethodSource("all")
  void anyStepIsAPointOrIsRejected(Manifold manifold, Retraction retraction) {
    TangentSpace space = manifold.at(manifold.randomPoint(random));
    DMatrixRMaj p = Matrices.scale(2, tangent(space, random));
    int accepted = 0;
    for (double alpha = 1; alpha < Double.POSITIVE_INFINITY; alpha *= 2) {
      DMatrixRMaj y;
      try {
        y = retraction.curve(space, p).at(alpha).point();
      } catch (NumericalException rejected) {
        continue;
      }
      if (Matrices.isFinite(y)) {
        assertSmall(manifold.error(y), 1e-14);
        accepted++;
      }
    }
    assertThat(accepted).isGreaterThanOrEqualTo(3);
  }
}
