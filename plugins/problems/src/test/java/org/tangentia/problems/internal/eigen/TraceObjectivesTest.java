package org.tangentia.problems.internal.eigen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tangentia.problems.internal.Fixture.assertNear;
import static org.tangentia.problems.internal.Fixture.assertSmall;
import static org.tangentia.problems.internal.Fixture.matrix;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tangentia.problems.internal.Fixture;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.InputException;
import org.tangentia.spi.LineModel;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Shape;

class TraceObjectivesTest {
  private final Random random = new Random(1);
  private final DMatrixRMaj diag = CommonOps_DDRM.diag(1, 2, 3);
  private final DMatrixRMaj a = Matrices.sym(Matrices.gaussian(new Shape(6, 6), random));
  private final Fixture rayleigh = new Fixture("rayleigh", Map.of("matrix", diag));
  private final Fixture brockett = new Fixture("brockett", Map.of("matrix", diag));
  private final Fixture weighted =
      new Fixture("brockett", Map.of("matrix", diag, "weights", matrix(1, 10, -1)));

  @Test
  void valuesAndDetails() {
    DMatrixRMaj x = matrix(2, 0, 1, 0, 0, 1, 0);
    assertSmall(rayleigh.objective().at(matrix(1, 1, 1, 1)).value() - 6, 0);
    assertSmall(brockett.objective().at(x).value() - 7, 0);
    assertSmall(weighted.objective().at(x).value() - 29, 0);
    assertThat(weighted.objective().at(x).details())
        .isEqualTo(Map.of("eigenvalues", List.of(3.0, 1.0)));
  }

  @Test
  void sumsALargeSparseMatrix() {
    int n = 2500;
    DMatrixSparseCSC sparse =
        CommonOps_DSCC.diag(IntStream.rangeClosed(1, n).asDoubleStream().toArray());
    DMatrixRMaj ones = new DMatrixRMaj(n, 2);
    ones.fill(1);
    assertSmall(
        new Fixture("brockett", Map.of("matrix", sparse)).objective().at(ones).value()
            - 1.5 * n * (n + 1),
        0);
  }

  @ParameterizedTest
  @CsvSource({"rayleigh, 1", "brockett, 3"})
  void derivativesAndLineModel(String name, int columns) {
    Objective f = new Fixture(name, Map.of("matrix", a)).objective();
    DMatrixRMaj x = Matrices.gaussian(new Shape(6, columns), random);
    DMatrixRMaj p = Matrices.gaussian(new Shape(6, columns), random);
    Fixture.assertDerivatives(f, x, p);
    LineModel model = f.at(x).along(p).orElseThrow();
    for (double alpha : new double[] {-2, 0.3}) {
      assertSmall(
          model.change(alpha) - (f.at(Matrices.add(x, alpha, p)).value() - f.at(x).value()), 1e-12);
    }
    assertSmall(model.change(1e-30) / 1e-30 - Matrices.dot(f.at(x).gradient(), p), 1e-12);
  }

  @ParameterizedTest
  @CsvSource({"rayleigh, 1", "brockett, 3"})
  void aStepCostsOneProduct(String name, int columns) {
    Fixture fixture = new Fixture(name, Map.of("matrix", a));
    Objective f = fixture.objective();
    DMatrixRMaj x = Matrices.gaussian(new Shape(6, columns), random);
    DMatrixRMaj p = Matrices.gaussian(new Shape(6, columns), random);
    DMatrixRMaj c = Matrices.gaussian(new Shape(columns, columns), random);
    BinaryOperator<DMatrixRMaj> combination =
        (u, v) -> Fixture.BACKEND.multiply(Matrices.add(u, 0.5, v), c);
    DMatrixRMaj y = combination.apply(x, p);
    Evaluation here = f.at(x);
    LineModel model = here.along(p).orElseThrow();
    assertThat(fixture.plugins.products()).isZero();
    here.value();
    here.gradient();
    assertThat(fixture.plugins.products()).isEqualTo(1);
    model.change(1);
    model.change(0.5);
    Evaluation there = f.at(y, model.carry(combination));
    double value = there.value();
    DMatrixRMaj gradient = there.gradient();
    assertThat(fixture.plugins.products()).isEqualTo(2);
    assertSmall(value - f.at(y).value(), 1e-12);
    assertNear(gradient, f.at(y).gradient(), 1e-12);
  }

  @Test
  void suggestions() {
    assertThat(rayleigh.suggestions())
        .isEqualTo(
            Map.of(
                "manifold.type",
                "sphere",
                "manifold.size",
                3,
                "manifold.rows",
                3,
                "manifold.columns",
                1));
    assertThat(brockett.suggestions())
        .isEqualTo(Map.of("manifold.type", "stiefel", "manifold.rows", 3));
    assertThat(weighted.suggestions())
        .isEqualTo(Map.of("manifold.type", "stiefel", "manifold.rows", 3, "manifold.columns", 2));
  }

  @Test
  void refusesOnlyShapesThatDoNotFit() {
    rayleigh.check(3, 1);
    brockett.check(3, 3);
    weighted.check(3, 2);
    assertThatThrownBy(() -> rayleigh.check(4, 1))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("3 x 3", "4 x 1");
    assertThatThrownBy(() -> rayleigh.check(3, 2))
        .hasMessageContainingAll("3 x 1", "3 x 2", "brockett");
    assertThatThrownBy(() -> brockett.check(4, 2))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("3 x 3", "4 x 2");
    assertThatThrownBy(() -> weighted.check(3, 1))
        .hasMessageContainingAll("weights", "3 x 2", "3 x 1");
  }
}
