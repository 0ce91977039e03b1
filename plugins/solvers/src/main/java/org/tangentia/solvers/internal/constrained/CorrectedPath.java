package org.tangentia.solvers.internal.constrained;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.solvers.internal.Entrywise;
import org.tangentia.spi.Bounds;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;

/**
 * The path α ↦ R(αp + α²q) from a point, clipped to the bounds. The second-order correction q bends
 * it along curved constraints, which would otherwise allow only short steps.
 */
record CorrectedPath(Lagrangian origin, DMatrixRMaj p, DMatrixRMaj q) {
  /**
   * An entry that ends within this share of the step from a bound, some hundred ε, was aimed at it.
   */
  private static final double ROUNDING = 1e-13;

  /** The point of a path that a line search tries at α. */
  record Trial(CorrectedPath path, double alpha, Lagrangian end) {}

  static CorrectedPath straight(Lagrangian origin, DMatrixRMaj p) {
    return new CorrectedPath(origin, p, p.createLike());
  }

  DMatrixRMaj step(double alpha) {
    return Matrices.combine(alpha, p, alpha * alpha, q);
  }

  /**
   * Halves α until a trial is accepted. If the first is rejected, the search may go on from the
   * same α along a corrected path.
   *
   * @param accept gives the result of the search, or nothing to reject a trial
   * @param correct gives the corrected path, if there is one
   */
  <T> Optional<T> backtrack(
      double first,
      int mostTrials,
      Function<Trial, Optional<T>> accept,
      Function<Trial, Optional<CorrectedPath>> correct) {
    CorrectedPath path = this;
    double alpha = first;
    for (int k = 0; k < mostTrials; k++) {
      Optional<Trial> trial = path.trial(alpha);
      Optional<T> result = trial.flatMap(accept);
      if (result.isPresent()) {
        return result;
      }
      Optional<CorrectedPath> bent = k == 0 ? trial.flatMap(correct) : Optional.empty();
      path = bent.orElse(path);
      alpha *= bent.isPresent() ? 1 : 0.5;
    }
    return Optional.empty();
  }

  /**
   * Returns the trial at one point of the path, if the cost and the constraints have a value there.
   */
  private Optional<Trial> trial(double alpha) {
    DMatrixRMaj step = step(alpha);
    try {
      return origin
          .cost
          .retract(step)
          .map(y -> origin.at(landed(y.space().point(), step)))
          .filter(
              y ->
                  Double.isFinite(y.cost.cost())
                      && Arrays.stream(y.constraints.values).allMatch(Double::isFinite))
          .map(y -> new Trial(this, alpha, y));
    } catch (NumericalException undefinedThere) {
      return Optional.empty();
    }
  }

  /**
   * Puts each entry on its bound if the straight step ends there, which a curved retraction would
   * miss.
   */
  private DMatrixRMaj landed(DMatrixRMaj y, DMatrixRMaj step) {
    Bounds bounds = origin.constraints.bounds.orElse(null);
    if (bounds == null) {
      return y;
    }
    DMatrixRMaj x = origin.constraints.point;
    return bounds.clip(
        Entrywise.map(
            y,
            j -> {
              double limit = step.data[j] < 0 ? bounds.lower(j) : bounds.upper(j);
              boolean lands =
                  Math.abs(x.data[j] + step.data[j] - limit) <= ROUNDING * Math.abs(step.data[j]);
              // A manifold such as the positive numbers may not reach its bound.
              return lands && (limit != 0 || y.data[j] == x.data[j] + step.data[j])
                  ? limit
                  : y.data[j];
            }));
  }

  /** Whether a run can go on from a point. */
  static boolean hasGradient(Lagrangian y) {
    try {
      return Matrices.isFinite(y.gradient());
    } catch (NumericalException undefinedThere) {
      return false;
    }
  }
}
