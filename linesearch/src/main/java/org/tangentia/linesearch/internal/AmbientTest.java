package org.tangentia.linesearch.internal;

import org.tangentia.spi.InputException;
import org.tangentia.spi.Line;
import org.tangentia.spi.Problem;

/**
 * Estimates f(Rₓ(αp)) − f(x) from the cost at x + αp in the ambient space, so that a step can be
 * rejected without a retraction. The manual and the settings call this test the screen.
 */
enum AmbientTest {
  /** f(x + αp) − f(x), as published: right to first order. */
  PUBLISHED,

  /**
   * That plus ½α²⟨∇f(x), γ''(0)⟩ for γ(α) = Rₓ(αp): right to second order, so that it does not
   * change when A becomes A + cI in a quadratic cost. The added term is O(α²), so every small step
   * still passes and the paper's proof of convergence holds.
   */
  CORRECTED;

  double change(Line line, double alpha) {
    double straight = line.ambientChange(alpha);
    return this == PUBLISHED ? straight : straight + correction(line, alpha);
  }

  static double correction(Line line, double alpha) {
    return 0.5 * alpha * (alpha * line.curvatureTerm());
  }

  /** Refuses a problem whose cost is not defined at x + αp. */
  static void require(Problem problem, String advice) {
    if (!problem.manifold().isEmbedded()) {
      throw new InputException(
          "this manifold is not embedded in the space of its matrices, so a step cannot be tested on a straight line. "
              + advice);
    }
    if (!problem.objective().isDefinedOffManifold()) {
      throw new InputException("this objective has no value off the manifold. " + advice);
    }
  }
}
