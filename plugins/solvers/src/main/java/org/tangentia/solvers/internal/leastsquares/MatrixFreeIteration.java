package org.tangentia.solvers.internal.leastsquares;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.linalg.ConjugateGradients;
import org.tangentia.solvers.internal.InnerSolve;
import org.tangentia.solvers.internal.Scales;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Line;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Memory;
import org.tangentia.spi.TangentSpace;
import org.tangentia.spi.Trial;

/**
 * One iteration of Levenberg–Marquardt that forms no matrix. It solves (G + μI)p = −grad f by
 * conjugate gradients for the Gauss–Newton operator G of a sum of squares, and adapts the damping μ
 * by Nielsen's rule.
 */
record MatrixFreeIteration(int maxInnerIterations) {
  private static final String DAMPING = "damping";

  /** Rejection k multiplies μ by 2ᵏ, so these cover more than 200 orders of magnitude. */
  private static final int MAX_REJECTIONS = 40;

  /** Whether a run has taken such a step before. */
  static boolean hasRun(Memory memory) {
    return memory.numbers().containsKey(DAMPING);
  }

  Optional<Iterate> run(Iterate x, Memory memory) {
    TangentSpace space = x.space();
    UnaryOperator<DMatrixRMaj> euclidean = x.evaluation().gaussNewton().orElseThrow();
    UnaryOperator<DMatrixRMaj> g = u -> space.gradient(euclidean.apply(u));
    DMatrixRMaj descent = Matrices.scale(-1, space.project(x.gradient()));
    double damping =
        memory
            .numbers()
            .computeIfAbsent(
                DAMPING,
                first ->
                    1e-3
                        * Math.max(
                            space.norm(g.apply(descent)) / x.gradientNorm(),
                            x.gradientNorm() / Scales.ofPoint(space)));
    double forcing = InnerSolve.forcing(x, memory, 0.01);
    for (int k = 0; k < MAX_REJECTIONS && Double.isFinite(damping); k++) {
      double mu = damping;
      DMatrixRMaj p =
          space.project(
              new ConjugateGradients(space, u -> Matrices.add(g.apply(u), mu, u), x::precondition)
                  .solve(descent, forcing, maxInnerIterations));
      Line line = x.line(p, true);
      if (!(line.slope() < 0 && line.moves(1))) {
        break;
      }
      Trial trial = line.retract(1);
      // An iterate of conjugate gradients has ⟨p, (G + μI)p⟩ = −⟨grad f, p⟩.
      double ratio = trial.change() / (0.5 * (line.slope() - mu * space.inner(p, p)));
      if (ratio > 1e-4 && trial.changesAtMost(0)) {
        memory
            .numbers()
            .put(
                DAMPING,
                Math.max(Double.MIN_NORMAL, mu * Math.max(0.1, 1 - Math.pow(2 * ratio - 1, 3))));
        return Optional.of(trial.end());
      }
      damping *= Math.scalb(2.0, k);
    }
    return Optional.empty();
  }
}
