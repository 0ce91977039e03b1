package org.tangentia.linesearch.internal;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.tangentia.spi.Line;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;
import org.tangentia.spi.TangentSpace;
import org.tangentia.spi.Trial;

/**
 * Chooses ᾱ, the first trial of a search.
 *
 * @param fixed the user's ᾱ, if there is one
 * @param trustsScale whether a scaled direction keeps its unit step even where a line model has a
 *     better one
 */
record InitialStep(Optional<Double> fixed, boolean trustsScale) {
  static final Setting<Double> INITIAL_STEP =
      Setting.positive(
              "initial-step", "first trial of every search; left out, it is chosen adaptively")
          .optional();

  private static final String LAST_DECREASE = "last-decrease";

  /** How close to 1 a model's minimizer must be for a scaled direction to keep its unit step. */
  private static final double UNIT_BAND = 0.1;

  /**
   * A fit may lengthen the step tenfold, so these reach a minimizer 1e8 times as far as the guess.
   */
  private static final int MODEL_FITS = 8;

  static InitialStep from(Settings settings) {
    return new InitialStep(settings.find(INITIAL_STEP), false);
  }

  InitialStep trustingScaledDirections() {
    return new InitialStep(fixed, true);
  }

  double choose(Line line, Memory memory) {
    if (fixed.isPresent() || (trustsScale && line.isScaled())) {
      return fixed.orElse(1.0);
    }
    TangentSpace space = line.origin().space();
    double scale = space.scale();
    double pointLength = (scale > 0 ? scale : 1) / space.norm(line.direction());
    Double lastDecrease = memory.numbers().get(LAST_DECREASE);
    // Twice the last first-order decrease, so that steps can grow as fast as they shrink.
    double guess = lastDecrease == null ? pointLength : 2 * lastDecrease / -line.slope();
    // On a curved manifold, no local model holds for a step much longer than the point itself.
    guess = line.isScaled() ? 1 : Math.min(guess, 2 * pointLength);
    Optional<DoubleUnaryOperator> model = line.model();
    if (model.isEmpty()) {
      return guess;
    }
    double best =
        minimizer(
            line, model.get(), guess, line.curvatureTerm() == 0 ? Double.MAX_VALUE : pointLength);
    return line.isScaled() && Math.abs(best - 1) <= UNIT_BAND ? 1 : best;
  }

  /**
   * Minimizes the corrected model over (0, limit] by fitting parabolas through its value and slope
   * at 0. One fit is exact for a quadratic cost.
   */
  private static double minimizer(
      Line line, DoubleUnaryOperator straight, double guess, double limit) {
    double alpha = Math.min(guess, limit);
    double best = alpha;
    double lowest = 0;
    for (int fit = 0; fit < MODEL_FITS; fit++) {
      double change = straight.applyAsDouble(alpha) + AmbientTest.correction(line, alpha);
      if (change < lowest) {
        lowest = change;
        best = alpha;
      }
      double excess = change / (alpha * -line.slope()) + 1;
      double next = excess > 0 ? 0.5 * alpha / excess : Double.isNaN(excess) ? 0 : 10 * alpha;
      next = Math.min(limit, Math.max(next, 0.01 * alpha));
      if (Math.abs(next - alpha) <= 1e-3 * alpha) {
        break;
      }
      alpha = next;
    }
    return lowest < 0 ? best : alpha;
  }

  void remember(Trial accepted, Memory memory) {
    memory.numbers().put(LAST_DECREASE, accepted.alpha() * -accepted.line().slope());
  }
}
