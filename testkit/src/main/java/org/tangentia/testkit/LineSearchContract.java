package org.tangentia.testkit;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.tangentia.internal.catalog.PluginKind;
import org.tangentia.internal.check.Law;
import org.tangentia.internal.check.Measurements;
import org.tangentia.internal.minimizer.Descent;
import org.tangentia.spi.LineSearch;
import org.tangentia.spi.Trial;

/**
 * The laws of a {@link LineSearch}, tried with steepest descent on small problems. Steps go
 * forward, NaN is rejected, the work is bounded, and known minima are reached.
 */
public abstract class LineSearchContract extends Contract {
  private final Supplier<LineSearch> searches;

  /** Tests the line search with the given name and settings. */
  protected LineSearchContract(String name, Map<String, ?> settings) {
    super(PluginKind.LINE_SEARCH, "", name);
    this.searches = () -> plugins.lineSearch(name, settings);
  }

  @Override
  final List<Law> laws() {
    return laws(searches);
  }

  static List<Law> laws(Supplier<LineSearch> searches) {
    Law forward =
        MethodLaws.onTasks(
            "steps go forward on the given line",
            (task, seed) ->
                MethodLaws.reach(
                    task, new Descent(Reference.steepest(), tested(searches.get())), seed));
    return join(
        List.of(forward),
        new MethodLaws(() -> new Descent(Reference.steepest(), searches.get())).all());
  }

  private static LineSearch tested(LineSearch search) {
    return (line, memory) -> {
      Inputs inputs = new Inputs();
      inputs.watch("the direction", line.direction());
      Optional<Trial> step = search.search(line, memory);
      inputs.requireUnchanged();
      step.ifPresent(
          trial ->
              Measurements.require(
                  trial.line().equals(line) && trial.alpha() > 0,
                  "the step " + trial.alpha() + " is not forward, or is on another line"));
      return step;
    };
  }
}
