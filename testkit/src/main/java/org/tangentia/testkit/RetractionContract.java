package org.tangentia.testkit;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.catalog.PluginKind;
import org.tangentia.internal.check.Law;
import org.tangentia.internal.check.Measurements;
import org.tangentia.internal.check.RetractionLaws;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.TangentSpace;

/**
 * The laws of a {@link Retraction}. Its manifold's jar must be on the test class path. A curve
 * starts at x with velocity p and stays on the manifold; its acceleration, transport, combination
 * and power agree with it.
 */
public abstract class RetractionContract extends Contract {
  private final Supplier<List<Law>> laws;

  /** Tests the retraction with the given name and settings, on the given manifold. */
  protected RetractionContract(
      String name, Map<String, ?> settings, String manifold, Map<String, ?> manifoldSettings) {
    super(PluginKind.RETRACTION, manifold, name);
    this.laws =
        () -> {
          Manifold geometry = plugins.manifold(manifold, manifoldSettings);
          Retraction retraction = plugins.on(geometry).retraction(manifold, name, settings);
          return join(
              laws(geometry, retraction),
              List.of(new RetractionPowerLaw(geometry, retraction).law()));
        };
  }

  @Override
  final List<Law> laws() {
    return laws.get();
  }

  static List<Law> laws(Manifold manifold, Retraction retraction) {
    Exercise exercise =
        (random, inputs) -> {
          TangentSpace space = manifold.at(inputs.watch("the point", manifold.randomPoint(random)));
          DMatrixRMaj p = inputs.watch("the direction", Measurements.tangent(space, random));
          DMatrixRMaj v =
              inputs.watch("the transported vector", Measurements.tangent(space, random));
          Retraction.Curve curve = retraction.curve(space, p);
          return () -> {
            Retraction.Step step = curve.at(0.01);
            return List.of(
                inputs.watch("the end of an earlier step", step.point()),
                curve.at(0.005).point(),
                curve.acceleration().orElse(p),
                step.transport(manifold.at(step.point()), v),
                step.combination().map(combine -> combine.apply(v, p)).orElse(p));
          };
        };
    return join(new RetractionLaws(manifold, retraction).all(), exercise.laws());
  }
}
