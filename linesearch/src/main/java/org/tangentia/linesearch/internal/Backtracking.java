package org.tangentia.linesearch.internal;

import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.tangentia.spi.Line;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;
import org.tangentia.spi.Trial;

/**
 * The parameters of a backtracking search, and its trial steps βˡᾱ.
 *
 * @param tau τ, the share of the first-order decrease that a step must reach
 * @param beta β, the factor by which a rejected step shrinks
 * @param initialStep the rule for ᾱ
 * @param maxBacktracks the largest l
 */
record Backtracking(double tau, double beta, InitialStep initialStep, int maxBacktracks) {
  static final Setting<Double> SUFFICIENT_DECREASE =
      Setting.fraction(
              "sufficient-decrease", "share of the first-order decrease that a step must reach")
          .orElse(1e-4);
  private static final Setting<Double> CONTRACTION =
      Setting.fraction("contraction", "factor by which a rejected step shrinks").orElse(0.5);
  private static final Setting<Integer> MAX_BACKTRACKS =
      Setting.integerAtLeast("max-backtracks", 0, "the limit on the rejected steps in one search")
          .orElse(200);

  /** Returns the settings of every backtracking search, and then a search's own. */
  static Setting<?>[] settings(Setting<?>... own) {
    return Stream.concat(
            Stream.of(SUFFICIENT_DECREASE, CONTRACTION, InitialStep.INITIAL_STEP, MAX_BACKTRACKS),
            Stream.of(own))
        .toArray(Setting<?>[]::new);
  }

  static Backtracking from(Settings settings) {
    return from(settings, InitialStep.from(settings));
  }

  static Backtracking from(Settings settings, InitialStep initialStep) {
    return new Backtracking(
        settings.get(SUFFICIENT_DECREASE),
        settings.get(CONTRACTION),
        initialStep,
        settings.get(MAX_BACKTRACKS));
  }

  /** Returns the first step of ᾱ, βᾱ, β²ᾱ, … that {@code test} accepts. */
  Optional<Trial> search(Line line, Memory memory, DoubleFunction<Optional<Trial>> test) {
    double alpha = initialStep.choose(line, memory);
    for (int l = 0; l <= maxBacktracks && line.moves(alpha); l++, alpha *= beta) {
      Optional<Trial> accepted = test.apply(alpha);
      if (accepted.isPresent()) {
        initialStep.remember(accepted.get(), memory);
        return accepted;
      }
    }
    return Optional.empty();
  }
}
