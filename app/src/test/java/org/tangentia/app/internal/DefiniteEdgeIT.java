package org.tangentia.app.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.tangentia.Optimizer;
import org.tangentia.OptimizerBuilder;
import org.tangentia.run.Result;
import org.tangentia.run.Status;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;

/**
 * Minima on the edge of the definite matrices, with no method named. The nearest semidefinite
 * matrix to M has M's eigenvalues clipped at 0, so its squared distance is the sum of the squares
 * of the negative ones.
 */
class DefiniteEdgeIT {
  private static final String DISTANCE = "norm(X - M)^2";

  /** At size 9, exact steps come only after a method that collapses the eigenvalues. */
  static Stream<Arguments> smallCases() {
    return Stream.of("affine-invariant", "euclidean", "bures-wasserstein", "complex")
        .flatMap(geometry -> Stream.of(2, 5, 9).map(size -> Arguments.of(geometry, size)));
  }

  @ParameterizedTest
  @MethodSource("smallCases")
  void findsTheNearestDefiniteMatrix(String geometry, int size) {
    Random random = new Random(size);
    for (int negative : new int[] {1, (size + 1) / 2, size}) {
      for (boolean rotated : new boolean[] {false, true}) {
        double[] values = eigenvalues(size, negative, random);
        assertAtEdge(
            solve(
                manifold(geometry, size),
                DISTANCE,
                data(geometry, matrix(values, rotated, random))),
            clipped(values));
      }
    }
  }

  /** The Hessian products are then differences of the gradient. */
  @ParameterizedTest
  @MethodSource("smallCases")
  void needsNoHessian(String geometry, int size) {
    Random random = new Random(size);
    double[] values = eigenvalues(size, (size + 1) / 2, random);
    double[] entries =
        data(geometry, matrix(values, true, random)).stream()
            .flatMap(List::stream)
            .mapToDouble(v -> v)
            .toArray();
    DMatrixRMaj m = DMatrixRMaj.wrap(size, entries.length / size, entries);
    Objective distance =
        Objective.of(
            x -> Math.pow(Matrices.norm(Matrices.add(x, -1, m)), 2),
            x -> Matrices.combine(2, x, -2, m));

    assertAtEdge(
        on(manifold(geometry, size)).objective(distance).build().newRun().solve(), clipped(values));
  }

  /** For a semidefinite M, the infimum of ⟨M, X⟩ is 0. */
  @ParameterizedTest
  @MethodSource("smallCases")
  void minimizesALinearCost(String geometry, int size) {
    Random random = new Random(size);
    for (int zeros : new int[] {0, size / 2}) {
      for (boolean rotated : new boolean[] {false, true}) {
        double[] values =
            Arrays.stream(eigenvalues(size, zeros, random)).map(v -> Math.max(0, v)).toArray();
        assertAtEdge(
            solve(
                manifold(geometry, size),
                "sum(M .* X)",
                data(geometry, matrix(values, rotated, random))),
            0);
      }
    }
  }

  /**
   * The least sum of a unit 3-vector is −√3. Size 26 has too many dimensions for the whole Hessian.
   */
  @ParameterizedTest
  @MethodSource("smallCases")
  @CsvSource({"affine-invariant, 26", "euclidean, 26"})
  void findsTheEdgeOfAPart(String geometry, int size) {
    Random random = new Random(size);
    double[] values = eigenvalues(size, size / 2, random);
    String product =
        "{type = product, parts {X = %s, v = {type = sphere, size = 3}}}"
            .formatted(manifold(geometry, size));

    assertAtEdge(
        solve(product, DISTANCE + " + sum(v)", data(geometry, matrix(values, true, random))),
        clipped(values) - Math.sqrt(3));
  }

  /** tr(MX) − logdet X is least at X = M⁻¹, where it is n + logdet M. M's diagonal spans 1e±16. */
  @ParameterizedTest
  @CsvSource({"affine-invariant", "euclidean", "bures-wasserstein"})
  void aMinimumOfMixedScalesIsNoEdge(String geometry) {
    Random random = new Random(1);
    double[] values = eigenvalues(5, 0, random);
    double[] units = {1e4, 1e-8, 1, 1e8, 1e-4};
    DMatrixRMaj m = matrix(values, true, random);
    CommonOps_DDRM.multRows(units, m);
    CommonOps_DDRM.multCols(m, units);

    Result result = solve(manifold(geometry, 5), "trace(M * X) - logdet(X)", data(geometry, m));

    assertConverged(result, 5 + Arrays.stream(values).map(Math::log).sum());
    assertThat(result.message()).doesNotContain("edge");
  }

  /** Returns numbers of size 0.1 to 2.1, of which the first are negative. */
  private static double[] eigenvalues(int size, int negative, Random random) {
    return IntStream.range(0, size)
        .mapToDouble(i -> (i < negative ? -1 : 1) * (0.1 + 2 * random.nextDouble()))
        .toArray();
  }

  private static double clipped(double[] values) {
    return Arrays.stream(values).filter(v -> v < 0).map(v -> v * v).sum();
  }

  private static DMatrixRMaj matrix(double[] values, boolean rotated, Random random) {
    int n = values.length;
    DMatrixRMaj q =
        rotated ? RandomMatrices_DDRM.orthogonal(n, n, random) : CommonOps_DDRM.identity(n);
    return Matrices.sym(CommonOps_DDRM.multTransB(Matrices.scaleColumns(q, values), q, null));
  }

  /**
   * Returns the rows of M. For the complex geometry, entry (j, k) turns by j − k, which keeps the
   * spectrum.
   */
  private static List<List<Double>> data(String geometry, DMatrixRMaj m) {
    return IntStream.range(0, m.numRows)
        .mapToObj(
            j ->
                IntStream.range(0, m.numCols)
                    .boxed()
                    .flatMap(
                        k ->
                            geometry.equals("complex")
                                ? Stream.of(
                                    m.get(j, k) * Math.cos(j - k), m.get(j, k) * Math.sin(j - k))
                                : Stream.of(m.get(j, k)))
                    .toList())
        .toList();
  }

  private static String manifold(String geometry, int size) {
    return geometry.equals("complex")
        ? "{type = hpd, size = %s}".formatted(size)
        : "{type = spd, size = %s, metric = %s}".formatted(size, geometry);
  }

  private static Result solve(String manifold, String cost, List<List<Double>> m) {
    return on(manifold)
        .set("objective.type", "formula")
        .set("objective.cost", cost)
        .set("objective.data.M", m)
        .build()
        .newRun()
        .solve();
  }

  private static OptimizerBuilder on(String manifold) {
    return Optimizer.builder()
        .override("manifold = " + manifold)
        .set("seed", 1)
        .set("stop.max-iterations", 3000);
  }

  private static void assertConverged(Result result, double expected) {
    assertThat(result.status()).as(result.message()).isEqualTo(Status.CONVERGED);
    assertThat(Math.abs(result.cost() - expected) <= 1e-9)
        .as("the cost %s is %s", result.cost(), expected)
        .isTrue();
  }

  private static void assertAtEdge(Result result, double expected) {
    assertConverged(result, expected);
    assertThat(result.message()).contains("edge");
  }
}
