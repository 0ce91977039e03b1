package org.tangentia.internal.auto;

import java.util.Optional;
import org.tangentia.internal.evaluation.CachedIterate;
import org.tangentia.internal.evaluation.FloatingPoint;
import org.tangentia.internal.evaluation.GradientJump;

/**
 * The rules by which {@code auto} leaves a smooth method that has met a kink. The table in
 * docs/methods.md gives the same ones.
 */
final class KinkRules {
  /**
   * The relative distance within which a kink is taken for the cause of slow progress. A cost that
   * declares no kinks needs far stronger evidence, since a sharp bend would look the same.
   */
  private static final double NEAR_KNOWN_KINK = 1e-4;

  private static final double NEAR_UNKNOWN_KINK = 1e-9;

  /** A slight kink shows only at this distance, where the smooth part of the cost changes less. */
  private static final double AT_KNOWN_KINK = 1e-7;

  /**
   * After so many iterations without progress, a method may be zigzagging between kinks at that
   * distance.
   */
  private static final int LONG_IDLE = 80;

  private static final double AMONG_KNOWN_KINKS = 3e-3;

  /** Finite differences blur a kink over about this relative distance. */
  private static final double NEAR_BLURRED_KINK = 1e-5;

  /**
   * The first look comes after so many iterations without progress, and each next after twice as
   * many. The descent loop gets longer, since a look takes several gradients.
   */
  private static final int FIRST_LOOK = 10;

  private static final int FIRST_LOOK_IN_DESCENT = 50;

  /** Up to this dimension, the methods that sample around the point take seconds. */
  private static final int FEW_DIMENSIONS = 100;

  private KinkRules() {}

  /** Whether to look for a kink, after so many iterations without progress. */
  static boolean isDue(Method method, int idle) {
    int first = method == Method.DESCENT ? FIRST_LOOK_IN_DESCENT : FIRST_LOOK;
    return idle % first == 0 && Integer.bitCount(idle / first) == 1;
  }

  /** Whether the run starts exactly on a known kink, such as that of norm(X) at 0. */
  static boolean startsOnKink(CachedIterate x) {
    return x.problem().objective().smoothing().isPresent()
        && !FloatingPoint.isFinite(x::gradientNorm);
  }

  /**
   * Returns the method for kinks, if x is near one.
   *
   * @param idle the iterations without progress, or 0 if the method has found no step
   */
  static Optional<Method> at(CachedIterate x, int idle) {
    if (x.problem().objective().smoothing().isPresent()) {
      return Optional.of(Method.INTERIOR_POINT)
          .filter(
              m ->
                  GradientJump.isWithin(idle < LONG_IDLE ? NEAR_KNOWN_KINK : AMONG_KNOWN_KINKS, x)
                      || GradientJump.isWithin(AT_KNOWN_KINK, x));
    }
    if (x.evaluator().manifold().dimension() > FEW_DIMENSIONS) {
      return Optional.empty();
    }
    return x.evaluation().gradientError().isEmpty()
        ? Optional.of(Method.GRADIENT_SAMPLING)
            .filter(m -> GradientJump.isWithin(NEAR_UNKNOWN_KINK, x))
        : Optional.of(Method.CMA_ES)
            .filter(
                m ->
                    (idle == 0 || idle >= LONG_IDLE)
                        && GradientJump.isWithin(NEAR_BLURRED_KINK, x));
  }
}
