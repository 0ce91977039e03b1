package org.tangentia.internal.engine;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.linalg.Matrices;
import org.tangentia.linalg.Shape;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Objective;

/** What the iterates of one run share: the problem, the counts, and what is known of rounding. */
final class Scene {
  final Setup setup;

  /** The manifold of the current iterate. */
  Manifold manifold;

  final Objective objective;
  final long[] counts = new long[Counter.values().length];

  /** The cost that is minimized is sign · f. */
  final double sign;

  /** The rounding error of the cost, as far as it has been measured. */
  double noise;

  /** The lowest cost of any iterate. */
  double lowest = Double.POSITIVE_INFINITY;

  /** Whether to give up the iteration under way. */
  BooleanSupplier abandon = () -> false;

  Scene(Setup setup, DMatrixRMaj first) {
    this.setup = setup;
    this.manifold = setup.manifoldFor(first);
    this.objective = setup.problem().objective();
    this.sign = setup.problem().maximize() ? -1 : 1;
  }

  void count(Counter counter) {
    counter.add(counts, 1);
  }

  /** Called before each piece of a solver's work, so that a long iteration can be cut short. */
  void poll() {
    if (abandon.getAsBoolean()) {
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
