package org.tangentia.problems.internal.determinant;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tangentia.problems.internal.Fixture.assertNear;
import static org.tangentia.problems.internal.Fixture.assertSmall;
import static org.tangentia.problems.internal.Fixture.matrix;

import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.tangentia.problems.internal.Fixture;
import org.tangentia.spi.InputException;
import org.tangentia.spi.LineModel;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Shape;

class DeterminantTest {
  private final Random random = new Random(1);
  private final Fixture fixture = new Fixture("determinant", Map.of());
  private final Objective f = fixture.objective();
  private final DMatrixRMaj definite = matrix(3, 2, 1, 0, 1, 2, 1, 0, 1, 2);

  static Stream<Arguments> matrices() {
    return Stream.of(
        Arguments.of(matrix(3, 2, 1, 0, 1, 2, 1, 0, 1, 2), 4),
        Arguments.of(matrix(2, 1, 2, 2, 1), -3),
        Arguments.of(matrix(2, -2, 1, 1, -2), 3),
        Arguments.of(matrix(3, 2, 1, 0, 0, 2, 1, 1, 0, 2), 9),
        Arguments.of(matrix(2, 1, 2, 2, 4), 0),
        Arguments.of(matrix(3, 1, 2, 3, 4, 5, 6, 7, 8, 9), 0),
        Arguments.of(matrix(3, 0, 5, 0, 0, 0, 0, 0, 0, 0), 0),
        Arguments.of(matrix(2, 0, 0, 0, 0), 0),
        Arguments.of(matrix(1, 0), 0));
  }

  @ParameterizedTest
  @MethodSource("matrices")
  void valueAndDerivativesAtAnySquareMatrix(DMatrixRMaj x, double determinant) {
    assertSmall(f.at(x).value() - (determinant - 1) * (determinant - 1), 1e-12);
    assertSmall((Double) f.at(x).details().get("determinant") - determinant, 1e-13);
    Fixture.assertDerivatives(f, x, Matrices.gaussian(Shape.of(x), random));
  }

  @Test
  void gradientUsesTheInverse() {
    assertNear(f.at(CommonOps_DDRM.diag(2, 3)).gradient(), CommonOps_DDRM.diag(30, 20), 1e-13);
  }

  @Test
  void extremesGiveValuesAndNoErrors() {
    DMatrixRMaj identity = CommonOps_DDRM.identity(200);
    assertSmall(f.at(Matrices.scale(1e-3, identity)).value() - 1, 0);
    assertThat(f.at(Matrices.scale(1e3, identity)).value()).isInfinite();
    assertThat(f.at(Matrices.scale(-1e3, identity)).value()).isInfinite();
    assertSmall(f.at(CommonOps_DDRM.diag(1e200, 1e200, 1e-200, 1e-200)).value(), 1e-24);
    assertThat(f.at(matrix(1, Double.NaN)).value()).isNaN();
  }

  @Test
  void lineModelHoldsAcrossChangesOfSign() {
    DMatrixRMaj p = matrix(3, -1, 2, 0.5, 2, -3, 1, 0.5, 1, -2);
    LineModel model = f.at(definite).along(p).orElseThrow();
    for (double alpha = -3; alpha < 6; alpha += 0.25) {
      double residual = CommonOps_DDRM.det(Matrices.add(definite, alpha, p)) - 1;
      assertSmall(
          model.change(alpha) - (residual * residual - 9), 1e-11 * (9 + residual * residual));
    }
    assertSmall(model.change(1e-30) / 1e-30 - Matrices.dot(f.at(definite).gradient(), p), 1e-11);
    assertThat(model.change(1e200)).isEqualTo(Double.POSITIVE_INFINITY);
  }

  @Test
  void lineModelAtZeroAndUnderflowingDeterminants() {
    DMatrixRMaj identity = CommonOps_DDRM.identity(200);
    assertSmall(f.at(identity).along(identity).orElseThrow().change(-1) - 1, 0);
    assertSmall(
        f.at(Matrices.scale(1e-3, identity)).along(identity).orElseThrow().change(0.999) + 1,
        1e-12);
  }

  @Test
  void lineModelNeedsADefinitePointAndASymmetricDirection() {
    assertThat(f.at(Matrices.scale(-1, definite)).along(definite)).isEmpty();
    assertThat(f.at(definite).along(Matrices.gaussian(new Shape(3, 3), random))).isEmpty();
  }

  @Test
  void needsSquarePoints() {
    assertThat(fixture.suggestions()).isEqualTo(Map.of("manifold.type", "spd"));
    fixture.check(3, 3);
    assertThatThrownBy(() -> fixture.check(3, 2))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("square", "3 x 2");
  }
}
