package org.tangentia.internal.wiring;

import java.nio.file.Path;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.engine.Seeds;
import org.tangentia.internal.engine.Setup;
import org.tangentia.internal.engine.State;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Shape;

/** Where a run begins. */
public interface Beginning {
  /** Returns the first state, for the plugins of one solve. */
  State state(Setup setup);

  /** Whether the run continues an earlier one. */
  default boolean resumes() {
    return false;
  }

  static Beginning at(DMatrixRMaj x) {
    return setup -> State.start(x);
  }

  static Beginning random(long seed) {
    return setup -> State.start(setup.problem().manifold().randomPoint(Seeds.generator(seed)));
  }

  /** The objective's own start, or else a random one. */
  static Beginning best(long seed) {
    return setup ->
        setup
            .problem()
            .objective()
            .start(setup.problem(), Seeds.generator(seed))
            .map(State::start)
            .orElseGet(() -> random(seed).state(setup));
  }

  /** Reads a checkpoint, and refuses one that is damaged or belongs to another problem. */
  static Beginning resume(Path path, Plan plan) {
    CheckpointFile file = CheckpointFile.read(path);
    plan.outputs().spare(path);
    Fingerprint now = Fingerprint.of(plan.recipe());
    Fingerprint.difference(file.fingerprint().problem(), now.problem())
        .or(() -> plan.withPlugins(setup -> misfit(file.state(), setup)))
        .ifPresent(
            reason -> {
              throw CheckpointFile.refusal(path, "it belongs to another problem: " + reason);
            });

    Optional<String> change = Fingerprint.difference(file.fingerprint().method(), now.method());
    change.ifPresent(
        reason -> plan.note("the method starts afresh at the checkpoint's point: " + reason));
    State state = change.isPresent() ? file.state().forAnotherMethod() : file.state();
    return new Beginning() {
      @Override
      public State state(Setup setup) {
        return state;
      }

      @Override
      public boolean resumes() {
        return true;
      }
    };
  }

  /** The settings say nothing of Java objects, or of data that a plugin reads by itself. */
  private static Optional<String> misfit(State state, Setup setup) {
    Manifold manifold = setup.manifoldFor(state.point());
    Shape shape = Shape.of(state.point());
    if (!shape.equals(manifold.shape())) {
      return Optional.of("its point is " + shape + ", not " + manifold.shape());
    }
    if (!(manifold.error(state.point()) <= 1e-6)) {
      return Optional.of("its point is not on this manifold");
    }
    return state.hasItsCostIn(setup)
        ? Optional.empty()
        : Optional.of("this objective has another cost at its point");
  }
}
