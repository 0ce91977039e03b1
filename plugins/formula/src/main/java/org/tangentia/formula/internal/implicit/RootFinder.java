package org.tangentia.formula.internal.implicit;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;

/**
 * Solves the equations from any point, by Newton steps that are damped in proportion to the error.
 * Near a smooth set of solutions that converges quadratically, also if equations are redundant.
 */
record RootFinder(Equations equations, Optional<DMatrixRMaj> typicalWeights, Backend backend) {
  /** A relative error of up to this size is rounding, once it has stopped falling. */
  static final double ROUNDING = 1e-12;

  /** Below this relative error, quadratic convergence ends within a few steps. */
  private static final double NEAR = 1e-4;

  private static final int MOST_STEPS_WHEN_NEAR = 10;

  /** The damping is at most this, beside singular values of about 1. */
  private static final double MOST_DAMPING = 1e-2;

  private static final int MOST_HALVINGS = 30;

  /**
   * A solution.
   *
   * @param isRegular false if the convergence was slow, as where the gradients vanish on the set
   */
  record Root(DMatrixRMaj point, boolean isRegular) {}

  Linearization linearize(DMatrixRMaj x) {
    return new Linearization(equations, x, typicalWeights, backend);
  }

  /** Returns a finder that takes the lengths of the gradients at a point for the typical ones. */
  RootFinder scaledAt(DMatrixRMaj x) {
    return new RootFinder(equations, Optional.of(linearize(x).weights()), backend);
  }

  /**
   * Returns nothing if so many steps do not suffice.
   *
   * @param leastSize errors are relative to the norm of the point, or to this if it is larger
   */
  Optional<Root> from(DMatrixRMaj start, double leastSize, int mostSteps) {
    try {
      return iterate(start, leastSize, mostSteps);
    } catch (NumericalException undefinedThere) {
      return Optional.empty();
    }
  }

  private Optional<Root> iterate(DMatrixRMaj start, double leastSize, int mostSteps) {
    DMatrixRMaj x = start;
    int stepsWhenNear = 0;
    for (int k = 0; k < mostSteps; k++) {
      DMatrixRMaj values = equations.values(x);
      Linearization model = linearize(x);
      double distance = model.distance(values);
      double error = distance == 0 ? 0 : distance / Math.max(Matrices.norm(x), leastSize);
      stepsWhenNear += error <= NEAR ? 1 : 0;
      Optional<DMatrixRMaj> next =
          error > 0
              ? search(
                  x,
                  model.dampedStep(values, Math.min(error, MOST_DAMPING)),
                  model,
                  distance,
                  error <= ROUNDING ? 0 : MOST_HALVINGS)
              : Optional.empty();
      if (error <= ROUNDING) {
        return Optional.of(new Root(next.orElse(x), stepsWhenNear <= MOST_STEPS_WHEN_NEAR));
      }
      if (next.isEmpty()) {
        break;
      }
      x = next.get();
    }
    return Optional.empty();
  }

  private Optional<DMatrixRMaj> search(
      DMatrixRMaj x, DMatrixRMaj step, Linearization model, double distance, int halvings) {
    for (int k = 0; k <= halvings; k++) {
      DMatrixRMaj trial = Matrices.add(x, Math.scalb(1.0, -k), step);
      if (model.distance(equations.values(trial)) < distance) {
        return Optional.of(trial);
      }
    }
    return Optional.empty();
  }
}
