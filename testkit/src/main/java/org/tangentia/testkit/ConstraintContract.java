package org.tangentia.testkit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.tangentia.internal.catalog.PluginKind;
import org.tangentia.internal.check.ConstraintLaws;
import org.tangentia.internal.check.Law;
import org.tangentia.spi.Constraint;
import org.tangentia.spi.Manifold;

/**
 * The laws of a {@link Constraint}, at random points of a manifold whose jar is on the test class
 * path. Its derivatives agree with its values.
 */
public abstract class ConstraintContract extends Contract {
  private final Supplier<List<Law>> laws;

  /** Tests the constraint with the given name and settings, on the given manifold. */
  protected ConstraintContract(
      String name, Map<String, ?> settings, String manifold, Map<String, ?> manifoldSettings) {
    super(PluginKind.CONSTRAINT, "", name);
    this.laws =
        () -> {
          Manifold geometry = plugins.manifold(manifold, manifoldSettings);
          Constraint constraint = plugins.on(geometry).constraint(name, settings);
          List<Law> all =
              new ArrayList<>(
                  ObjectiveContract.laws(ConstraintLaws.weighted(constraint), geometry, manifold));
          all.add(ConstraintLaws.jacobian(constraint, geometry::randomPoint));
          return all;
        };
  }

  @Override
  final List<Law> laws() {
    return laws.get();
  }
}
