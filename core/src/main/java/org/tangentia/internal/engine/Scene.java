package org.tangentia.internal.engine;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Objective;
import org.tangentia.spi.Preconditioner;
import org.tangentia.spi.Shape;

/** What the iterates of one run share: the problem, the counts, and what is known of rounding. */
final class Scene {
  final Setup setup;

  /** The manifold of the current iterate. */
  Manifold manifold;

  final Objective objective;
  final long[] counts;

  /** The run itself, if this is another objective within it. */
  private final @Nullable Scene run;

  /** The cost that is minimized is sign · f. */
  final double sign;

  /** The rounding error of the cost, as far as it has been measured. */
  double noise;

  /** The lowest cost of any iterate. */
  double lowest = Double.POSITIVE_INFINITY;

  /** Whether to give up the iteration under way. */
  BooleanSupplier abandon = () -> false;

  Scene(Setup setup, DMatrixRMaj first) {
    this(setup, setup.manifoldFor(first), setup.problem().objective(), null);
  }

  private Scene(Setup setup, Manifold manifold, Objective objective, @Nullable Scene run) {
    this.setup = setup;
    this.manifold = manifold;
    this.objective = objective;
    this.run = run;
    this.counts = run == null ? new long[Counter.values().length] : run.counts;
    this.sign = setup.problem().maximize() ? -1 : 1;
  }

  Scene with(Objective other) {
    return new Scene(setup, manifold, other, this);
  }

  /** Within another objective, no loop keeps the lowest cost. */
  void passed(double cost) {
    lowest = run == null ? lowest : Math.min(lowest, cost);
  }

  Optional<Preconditioner> preconditioner() {
    return run == null ? setup.preconditioner() : Optional.empty();
  }

  /** The trials of an inner solve are no backtracks of the run. */
  void count(Counter counter) {
    counter.add(counts, run != null && counter == Counter.TRIALS ? 0 : 1);
  }

  /** Called before each piece of a solver's work, so that a long iteration can be cut short. */
  void poll() {
    if (run != null) {
      run.poll();
    } else if (abandon.getAsBoolean()) {
      throw new Abandoned();
    }
  }

  /** Unwinds the solver. */
  static final class Abandoned extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  long total(Counter counter) {
    return counter.in(counts);
  }

  /** Returns the iterate at x, evaluated from scratch. */
  Point at(DMatrixRMaj x) {
    return new Point(this, x, List.of());
  }

  /** Gives a derivative of f the sign of the cost that is minimized, and checks its shape. */
  DMatrixRMaj signed(String what, DMatrixRMaj derivative, DMatrixRMaj like) {
    if (derivative.numRows != like.numRows || derivative.numCols != like.numCols) {
      throw new IllegalStateException(
          "the objective's %s is %s, but the point is %s"
              .formatted(what, Shape.of(derivative), Shape.of(like)));
    }
    return sign > 0 ? derivative : Matrices.scale(-1, derivative);
  }
}
