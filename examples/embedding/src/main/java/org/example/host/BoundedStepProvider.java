package org.example.host;

import java.util.stream.DoubleStream;
import org.tangentia.spi.Context;
import org.tangentia.spi.LineSearch;
import org.tangentia.spi.LineSearchProvider;

/** The host's own line search. It has no service file: {@link Host} binds it through Guice. */
final class BoundedStepProvider extends LineSearchProvider {
  /** The share of the first-order decrease that a step must reach, as in Armijo's condition. */
  private static final double SUFFICIENT_DECREASE = 0.1;

  private final Readings readings;

  @jakarta.inject.Inject
  BoundedStepProvider(Readings readings) {
    super("bounded-step", "Backtracking from the longest step that the sensor allows");
    this.readings = readings;
  }

  @Override
  public LineSearch create(Context context) {
    return (line, memory) -> {
      double longest = readings.largestTurn() / line.origin().space().norm(line.direction());
      return DoubleStream.iterate(longest, line::moves, alpha -> alpha / 2)
          .mapToObj(line::retract)
          .filter(trial -> trial.changesAtMost(SUFFICIENT_DECREASE * trial.alpha() * line.slope()))
          .findFirst();
    };
  }
}
