package org.tangentia.manifolds.internal.stiefel;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tangentia.manifolds.internal.Fixture;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;

class StiefelGeodesicsTest {
  /** The logarithm must lead to Y, and be no longer than the curve that is known to. */
  @ParameterizedTest
  @CsvSource({"3, 1", "3, 2", "4, 2", "5, 3", "6, 5", "20, 4"})
  void theLogarithmInvertsTheExponentialMap(int rows, int columns) {
    Manifold stiefel = Fixture.stiefel(rows, columns);
    Geodesics geodesics = stiefel.geodesics().orElseThrow();
    Random random = new Random(rows);
    for (int trial = 0; trial < 10; trial++) {
      DMatrixRMaj x = stiefel.randomPoint(random);
      DMatrixRMaj u = Matrices.scale(0.28 * (trial + 1), Fixture.tangent(stiefel.at(x), random));
      Fixture.assertNear(geodesics.log(x, geodesics.exp(x, u)), u, 1e-10);

      DMatrixRMaj y = stiefel.randomPoint(random);
      Fixture.assertNear(geodesics.exp(x, geodesics.log(x, y)), y, 1e-11);
    }
  }

  @Test
  void aColumnIsHalfATurnFromItsNegative() {
    Geodesics geodesics = Fixture.stiefel(3, 2).geodesics().orElseThrow();
    DMatrixRMaj x = Fixture.matrix(2, 1, 0, 0, 1, 0, 0);

    Fixture.assertSmall(
        geodesics.distance(x, Fixture.matrix(2, 1, 0, 0, -1, 0, 0)) - Math.PI, 1e-7);
  }
}
