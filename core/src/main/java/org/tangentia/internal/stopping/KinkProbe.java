package org.tangentia.internal.stopping;

import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.internal.evaluation.GradientJump;
import org.tangentia.internal.evaluation.VariableSizes;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/**
 * Examines a point whose gradient is large although the predicted decrease is not. The curvature
 * there is huge, as next to a kink or an edge, and may hold over a tiny distance only. The probe
 * follows the mean of two gradients from beyond that distance, in which a kink's parts cancel. It
 * also scales the whole point, which no edge of a cone obstructs.
 *
 * <p>If the objective knows its kinks, a point at one does not pass at all. Its smoothing can show
 * a small subgradient, and this probe cannot.
 */
final class KinkProbe {
  /** At a smooth minimum, the gradient could change the cost by far less than this share of it. */
  private static final double LARGE_GRADIENT = 1e-4;

  /** The two gradients are taken at this relative distance: far above rounding, and yet local. */
  private static final double DISTANCE = 1e-8;

  private KinkProbe() {}

  static Optional<Decision> test(Neighbourhood around) {
    CachedIterate x = around.centre();
    TangentSpace space = x.space();
    DMatrixRMaj gradient = space.project(x.euclideanGradient());
    double large = LARGE_GRADIENT * Math.abs(x.cost());
    if (x.evaluator().objective().smoothing().isPresent()
        && VariableSizes.absoluteDot(gradient, x.sizes()) > large
        && !around.isCostMostlyNoise()
        && GradientJump.isWithin(DISTANCE, x)) {
      return Optional.of(Decision.CONTINUE);
    }
    if (VariableSizes.absoluteDot(gradient, x.point()) <= large || around.isCostMostlyNoise()) {
      return Optional.empty();
    }

    UnaryOperator<DMatrixRMaj> scaled = u -> CommonOps_DDRM.elementMult(x.sizes(), u, null);
    DoubleFunction<DMatrixRMaj> across =
        around.ray(
            space.project(scaled.apply(Matrices.gaussian(Shape.of(x.point()), new Random(1)))));
    return x.at(across, DISTANCE)
        .flatMap(
            one ->
                x.at(across, -DISTANCE)
                    .map(
                        other ->
                            Matrices.add(one.euclideanGradient(), 1, other.euclideanGradient())))
        .filter(Matrices::isFinite)
        .flatMap(
            mean ->
                RaySearch.eitherWay(
                    around, space.project(scaled.apply(scaled.apply(space.project(mean)))), 1))
        .or(() -> RaySearch.eitherWay(around, space.project(x.point()), 1));
  }
}
