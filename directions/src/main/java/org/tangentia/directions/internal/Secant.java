package org.tangentia.directions.internal;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.linalg.Matrices;
import org.tangentia.spi.TangentSpace;
import org.tangentia.spi.Trial;

/**
 * The pair s = T(αp), y = grad f(x₊) − T(grad f(x)) at the end of a step. A quasi-Newton H is to
 * satisfy H[s] = y.
 *
 * @param curvature ⟨s, y⟩
 */
record Secant(DMatrixRMaj s, DMatrixRMaj y, double curvature) {
  /** The smallest cosine between s and y that an update can bear. */
  private static final double LEAST_COSINE = 1e-10;

  /** Returns the pair, unless its curvature is too small to keep H positive definite. */
  static Optional<Secant> of(Trial step) {
    TangentSpace space = step.end().space();
    DMatrixRMaj s = Matrices.scale(step.alpha(), step.transport(step.line().direction()));
    DMatrixRMaj y =
        Matrices.add(step.end().gradient(), -1, step.transport(step.line().origin().gradient()));
    double curvature = space.inner(s, y);
    return curvature > LEAST_COSINE * space.norm(s) * space.norm(y)
            && Double.isFinite(1 / curvature)
        ? Optional.of(new Secant(s, y, curvature))
        : Optional.empty();
  }
}
