package org.example.geometry;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.RetractionProvider;

/**
 * The orthographic retraction on the Stiefel manifold: from X + P, back to the manifold along the
 * normal space at X, which holds XS for symmetric S.
 */
public final class Orthographic extends RetractionProvider {
  private static final int MAX_ITERATIONS = 100;

  public Orthographic() {
    super(
        "stiefel",
        "orthographic",
        "From X + P back to the manifold, at right angles to the tangent space");
  }

  @Override
  public Retraction create(Context context) {
    Backend backend = context.backend();
    return (space, p) ->
        new Retraction.Curve() {
          @Override
          public Retraction.Step at(double alpha) {
            DMatrixRMaj x = space.point();
            return Retraction.Step.to(descend(x, Matrices.add(x, alpha, p), backend));
          }

          /** γ''(0) = −XPᵀP. */
          @Override
          public Optional<DMatrixRMaj> acceleration() {
            return Optional.of(
                Matrices.scale(-1, backend.multiply(space.point(), backend.gram(p))));
          }
        };
  }

  /** Iterates Y ← Y − ½X(YᵀY − I), which converges for short steps. */
  private static DMatrixRMaj descend(DMatrixRMaj x, DMatrixRMaj start, Backend backend) {
    DMatrixRMaj y = start;
    for (int i = 0; i < MAX_ITERATIONS; i++) {
      DMatrixRMaj excess = Matrices.add(backend.gram(y), -1, CommonOps_DDRM.identity(x.numCols));
      y = backend.multiplyAdd(-0.5, x, excess, y);
      if (Matrices.norm(excess) <= 1e-14 * x.numCols) {
        return y;
      }
    }
    throw new NumericalException("the step is too long"); // The search then tries a shorter one.
  }
}
