package org.tangentia.solvers.internal.leastsquares;

import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.linalg.ConjugateGradients;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Line;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.TangentSpace;
import org.tangentia.spi.Trial;

/**
 * The other half of a hybrid method, after Fletcher and Xu (1987). Where the residuals stay large,
 * Gauss–Newton steps converge only linearly, and each takes a factorization. This iteration solves
 * Newton's equation by conjugate gradients, with the factor of JᵀJ as the preconditioner.
 */
final class NewtonIteration {
  /** In the memory, this is 1 while Newton's steps are due, and 0 once one has failed. */
  private static final String IS_DUE = "newton";

  private static final String LAST_GAIN = "last-gain";

  /** The residuals count as large if a full step removes less than this share of their squares. */
  private static final double SMALL_GAIN = 0.01;

  /** Steps converge slowly if each gains more than this share of what the one before did. */
  private static final double SLOW_RATE = 0.1;

  /** Newton's step must gain this share of what it predicts. */
  private static final double ACCEPTABLE = 0.25;

  /** The solve reduces its preconditioned residual to this share. */
  private static final double FORCING = 1e-3;

  /** A solve that needs more products costs more than the factorizations that it saves. */
  private static final int MOST_PRODUCTS = 30;

  private NewtonIteration() {}

  /**
   * Records a Gauss–Newton step that needed no damping.
   *
   * @param gain its decrease, as a share of the sum of squares
   */
  static void observe(Memory memory, double gain) {
    Double before = memory.numbers().put(LAST_GAIN, gain);
    if (before != null && before < SMALL_GAIN && gain > SLOW_RATE * before) {
      memory.numbers().putIfAbsent(IS_DUE, 1.0);
    }
  }

  /** Returns the end of Newton's step, if one is due and it gains about what it predicts. */
  static Optional<Iterate> run(
      Iterate x,
      DMatrixRMaj residuals,
      ScaledJacobian jacobian,
      DampedSystem system,
      Memory memory) {
    // Where the gradient is a finite difference, each Hessian product would cost a whole Jacobian.
    if (memory.numbers().getOrDefault(IS_DUE, 0.0) == 0
        || x.evaluation().gradientError().isPresent()) {
      return Optional.empty();
    }
    // Along a symmetry of the cost JᵀJ is singular, but the Hessian is about as large as the
    // gradient. A damping in proportion to that keeps the preconditioner from magnifying it.
    double damping =
        FORCING * Matrices.norm(jacobian.slopes(x.euclideanGradient())) / Matrices.norm(residuals);
    Optional<Iterate> end =
        system
            .factor(Math.max(system.leastDamping(), damping))
            .flatMap(factored -> direction(x, jacobian, factored.inverse()))
            .flatMap(p -> fullStep(x.line(p, true)));
    memory.numbers().put(IS_DUE, end.isPresent() ? 1.0 : 0.0);
    return end;
  }

  private static Optional<DMatrixRMaj> direction(
      Iterate x, ScaledJacobian jacobian, UnaryOperator<DMatrixRMaj> inverse) {
    TangentSpace space = x.space();
    Convergence convergence = new Convergence();
    DMatrixRMaj p =
        new ConjugateGradients(
                space,
                x::hessian,
                v -> jacobian.tangent(inverse.apply(jacobian.slopes(space.metric(v)))))
            .solve(Matrices.scale(-1, x.gradient()), 0, MOST_PRODUCTS, convergence);
    return convergence.isReached ? Optional.of(p) : Optional.empty();
  }

  private static Optional<Iterate> fullStep(Line line) {
    if (!(line.slope() < 0 && line.moves(1))) {
      return Optional.empty();
    }
    Trial trial = line.retract(1);
    return trial.changesAtMost(ACCEPTABLE * 0.5 * line.slope())
        ? Optional.of(trial.end())
        : Optional.empty();
  }

  /** Ends the solve when it is accurate enough. */
  private static final class Convergence implements Predicate<ConjugateGradients.Segment> {
    private double firstDescent;
    private boolean isReached;

    @Override
    public boolean test(ConjugateGradients.Segment segment) {
      firstDescent = firstDescent == 0 ? segment.descent() : firstDescent;
      isReached = segment.descent() <= FORCING * FORCING * firstDescent;
      return !isReached;
    }
  }
}
