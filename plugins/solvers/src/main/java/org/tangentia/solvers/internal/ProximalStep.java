package org.tangentia.solvers.internal;

import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.TangentSpace;

/**
 * The tangent V that minimizes ⟨∇f, V⟩ + ‖V‖²/2t + λ‖X + V‖₁. For a normal matrix N, the minimizer
 * over all V is soft(X − t∇f + N) − X, and a semismooth Newton method finds the N that makes it
 * tangent (Chen, Ma, So and Zhang).
 */
final class ProximalStep {
  private static final int NEWTON_STEPS = 50;

  private final TangentSpace space;
  private final double threshold;
  private final double t;
  private DMatrixRMaj z;

  ProximalStep(Iterate x, double lambda, double t) {
    this.space = x.space();
    this.threshold = lambda * t;
    this.t = t;
    DMatrixRMaj point = space.point();
    this.z =
        Matrices.add(
            Matrices.add(point, -t, x.gradient()),
            threshold,
            normal(Tools.map(point, i -> Math.signum(point.get(i)))));
    for (int k = 0; k < NEWTON_STEPS; k++) {
      if (!improve()) {
        break;
      }
    }
  }

  private DMatrixRMaj normal(DMatrixRMaj u) {
    return Matrices.add(u, -1, space.project(u));
  }

  private DMatrixRMaj soft(DMatrixRMaj u) {
    return Tools.map(
        u,
        i -> Math.abs(u.data[i]) > threshold ? u.data[i] - Math.copySign(threshold, u.data[i]) : 0);
  }

  private DMatrixRMaj excess(DMatrixRMaj u) {
    return normal(Matrices.add(soft(u), -1, space.point()));
  }

  /**
   * The excess is the gradient of a convex function of N, whose slope along the step is bisected.
   */
  private boolean improve() {
    DMatrixRMaj excess = excess(z);
    double error = Matrices.norm(excess) / Tools.size(space);
    if (!(error > 1e-15)) {
      return false;
    }
    double damping = Math.min(0.1, Math.max(1e-8, error));
    DMatrixRMaj d =
        Tools.solve(
            u ->
                normal(
                    Tools.map(
                        u, i -> u.data[i] * (damping + (Math.abs(z.data[i]) > threshold ? 1 : 0)))),
            normal(Matrices.scale(-1, excess)),
            u -> u,
            Matrices::dot,
            1e-4,
            100);
    double slope = Matrices.dot(excess, d);
    double low = 0;
    double high = 1;
    for (int k = 0; k < 40 && slope < 0; k++) {
      double alpha = k == 0 ? 1 : 0.5 * (low + high);
      DMatrixRMaj trial = Matrices.add(z, alpha, d);
      double there = Matrices.dot(excess(trial), d);
      if (there <= -1e-3 * slope && (k == 0 || there >= 0.5 * slope)) {
        z = trial;
        return true;
      }
      low = there < 0 ? alpha : low;
      high = there < 0 ? high : alpha;
    }
    return false;
  }

  /** X + V, whose zeros are exact. */
  DMatrixRMaj end() {
    return soft(z);
  }

  DMatrixRMaj step() {
    return space.project(Matrices.add(end(), -1, space.point()));
  }

  /** The subgradient of λ‖·‖₁ at X + V that makes V optimal. */
  DMatrixRMaj subgradient() {
    return Tools.map(z, i -> Math.max(-threshold, Math.min(threshold, z.data[i])) / t);
  }
}
