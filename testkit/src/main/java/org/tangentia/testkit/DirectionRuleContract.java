package org.tangentia.testkit;

import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.catalog.PluginKind;
import org.tangentia.internal.check.Law;
import org.tangentia.internal.check.Measurements;
import org.tangentia.internal.minimizer.Descent;
import org.tangentia.spi.DirectionRule;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.Trial;

/**
 * The laws of a {@link DirectionRule}, tried with a backtracking search on small problems.
 * Directions are tangent and descend, known minima are reached, and a run resumes exactly.
 */
public abstract class DirectionRuleContract extends Contract {
  private final Supplier<DirectionRule> rules;

  /** Tests the direction rule with the given name and settings. */
  protected DirectionRuleContract(String name, Map<String, ?> settings) {
    super(PluginKind.DIRECTION, "", name);
    this.rules = () -> plugins.direction(name, settings);
  }

  @Override
  final List<Law> laws() {
    return laws(rules);
  }

  static List<Law> laws(Supplier<DirectionRule> rules) {
    List<Law> own =
        List.of(
            ofDirections(
                "directions are tangent",
                rules,
                (x, p) ->
                    Measurements.small(
                        "p is off the tangent space",
                        Matrices.norm(Matrices.add(x.space().project(p), -1, p)),
                        Matrices.norm(p),
                        1e-5)),
            ofDirections(
                "directions descend",
                rules,
                (x, p) -> {
                  double slope = x.space().inner(x.gradient(), p);
                  Measurements.require(slope < 0, "<grad f, p> is " + slope);
                }));
    return join(
        own, new MethodLaws(() -> new Descent(rules.get(), Reference.backtracking())).all());
  }

  private static Law ofDirections(
      String name, Supplier<DirectionRule> rules, BiConsumer<Iterate, DMatrixRMaj> test) {
    return MethodLaws.onTasks(
        name,
        (task, seed) ->
            MethodLaws.reach(
                task, new Descent(new Tested(rules.get(), test), Reference.backtracking()), seed));
  }

  private record Tested(DirectionRule rule, BiConsumer<Iterate, DMatrixRMaj> test)
      implements DirectionRule {
    @Override
    public DMatrixRMaj direction(Iterate x, Memory memory) {
      DMatrixRMaj p = rule.direction(x, memory);
      test.accept(x, p);
      return p;
    }

    @Override
    public void update(Trial accepted, Memory memory) {
      rule.update(accepted, memory);
    }

    @Override
    public boolean isScaled() {
      return rule.isScaled();
    }
  }
}
