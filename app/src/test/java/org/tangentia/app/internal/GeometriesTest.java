package org.tangentia.app.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tangentia.run.Result;
import org.tangentia.run.Status;

/** Problems with minima in closed form, on manifolds that are given by equations. */
class GeometriesTest {
  private static double entropy(double... shares) {
    return -Arrays.stream(shares).map(p -> p * Math.log(p)).sum();
  }

  static Stream<Arguments> problems() {
    return Stream.of(
        // The two least of the eigenvalues 3, 1/2, 2/3 and 5/4 of the pencil.
        Arguments.of(
            "implicit, rows = 4, columns = 2, equations = \"X' * diag([1; 2; 3; 4]) * X - eye(2)\"",
            "trace(X' * diag([3; 1; 2; 5]) * X)",
            1.0 / 2 + 2.0 / 3),
        // A torus with the radii 2 and 1, from a point 5 away from its axis.
        Arguments.of(
            "implicit, rows = 3, equations = \"(norm(X(1:2)) - 2)^2 + X(3)^2 == 1\"",
            "norm(X - [3; 4; 4])^2",
            16.0),
        // The inequality of the arithmetic and the geometric mean.
        Arguments.of("implicit, rows = 3, equations = \"sum(log(X))\"", "[1, 2, 4] * X", 6.0),
        // The projectors of rank 2: 17 equations, of which 12 are independent.
        Arguments.of(
            "implicit, rows = 4, columns = 4, equations = \"[reshape(X' * X - X, 16, 1); trace(X) - 2]\"",
            "trace(diag([4; 1; 3; 2]) * X)",
            3.0),
        Arguments.of("affine, matrix = [[1, 2, 2], [2, 4, 4]], target = [6, 12]", "norm(X)^2", 4.0),
        Arguments.of(
            "product, parts { a { type = constant, value = [3, 4] }, b { type = sphere, size = 2 } }",
            "a' * b",
            -5.0),
        Arguments.of(
            "matrix-sphere, rows = 2, columns = 2, symmetric = true",
            "trace([1, 4; 0, 0] * X)",
            -3.0),
        Arguments.of(
            "flag, rows = 5, blocks = [1, 2]", "trace(X' * diag(1:5) * X * diag([2; 1; 1]))", 7.0),
        // Twice the least symplectic eigenvalue, which is the root of 1 · 4.
        Arguments.of(
            "symplectic-stiefel, rows = 6, columns = 2",
            "trace(X' * diag([1; 2; 3; 4; 8; 12]) * X)",
            4.0),
        Arguments.of("special-linear, size = 3", "norm(diag([1; 2; 4]) * X)^2", 12.0),
        // The eigenvalues 0.7 and 0.5 each give up 0.1.
        Arguments.of(
            "spectrahedron, size = 4, rank = 2", "norm(X * X' - diag([0.7; 0.5; 0; 0]))^2", 0.02),
        // The nearest shape to a square of norm 2 is that square, of norm 1.
        Arguments.of(
            "kendall-shapes, rows = 4, columns = 2",
            "S = [1, 0; 0, 1; -1, 0; 0, -1]; norm(X * X' - S * S')^2",
            4.5),
        // The coupling of the highest entropy is the independent one.
        Arguments.of(
            "transport, row-sums = [0.2, 0.8], column-sums = [0.1, 0.3, 0.6]",
            "sum(X .* log(X))",
            -entropy(0.2, 0.8) - entropy(0.1, 0.3, 0.6)));
  }

  @ParameterizedTest
  @MethodSource("problems")
  void eachMethodFindsTheMinimum(String manifold, String cost, double minimum) {
    for (String method :
        List.of("solver=auto", "solver=trust-region", "line-search=modified-armijo")) {
      for (int seed = 1; seed <= 2; seed++) {
        Result result =
            Problems.formula(cost, "{ type = " + manifold + " }")
                .override(method)
                .set("seed", seed)
                .build()
                .solve();

        assertThat(result.status())
            .as(method + ": " + result.message())
            .isEqualTo(Status.CONVERGED);
        Problems.assertClose(result.cost(), minimum, 1e-10);
        Problems.assertClose(result.manifoldError(), 0, 1e-12);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-8, 1, 1e8})
  void anImplicitManifoldFindsItsStartAtAnyScale(double radius) {
    Result result =
        Problems.formula("X(1)", "{ type = implicit, rows = 3, equations = \"X' * X - r^2\" }")
            .set("manifold.data.r", radius)
            .build()
            .solve();

    Problems.assertMinimum(result, -radius, 1e-12 * radius);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "implicit, rows = 3, equations = \"X' * X + 1\" | no solution",
        "implicit, rows = 3, equations = \"[sum(X); sum(X) - 1]\" | no solution",
        "implicit, rows = 3, equations = \"(X' * X - 1)^2\" | are singular",
        "implicit, rows = 3, equations = \"1 - 1\" | do not depend on X",
        "implicit, rows = 9000, equations = \"X.^2 - 1\" | dense Jacobian",
        "affine, matrix = [[1, 1], [2, 2]], target = [1, 1] | has no solution",
        "flag, rows = 3, blocks = [2, 2] | more than rows",
        "symplectic-stiefel, rows = 4, columns = 3 | even",
        "transport, row-sums = [1, 2], column-sums = [1, 1] | add up to 2"
      })
  void aSetThatIsNoManifoldIsRefused(String manifold, String cause) {
    assertThatThrownBy(() -> Problems.formula("sum(X)", "{ type = " + manifold + " }").build())
        .hasMessageContaining(cause);
  }
}
