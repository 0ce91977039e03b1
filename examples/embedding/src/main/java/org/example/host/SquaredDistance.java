package org.example.host;

import jakarta.inject.Inject;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Evaluation;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;

/** The host's objective: the squared distance to a reading. */
final class SquaredDistance implements Objective {
  private final Objective distance;

  @Inject
  SquaredDistance(Readings readings) {
    DMatrixRMaj b = readings.normal();
    distance =
        Objective.of(
            x -> Math.pow(Matrices.norm(Matrices.add(x, -1, b)), 2),
            x -> Matrices.combine(2, x, -2, b));
  }

  @Override
  public Evaluation at(DMatrixRMaj x) {
    return distance.at(x);
  }
}
