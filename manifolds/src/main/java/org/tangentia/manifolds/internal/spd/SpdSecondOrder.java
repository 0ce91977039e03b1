package org.tangentia.manifolds.internal.spd;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.TangentSpace;

/**
 * Rₓ(P) = X + P + ½PX⁻¹P on the positive definite matrices, with γ''(0) = PX⁻¹P. It equals ½X + ½(X
 * + P)X⁻¹(X + P), so Rₓ(P) ⪰ ½X is positive definite for every P. Once PX⁻¹P is known, a step of
 * any length needs no matrix product.
 *
 * <p>See Jeuris, Vandebril and Vandereycken, A survey and comparison of contemporary algorithms for
 * computing the matrix geometric mean (2012).
 */
final class SpdSecondOrder implements Retraction {
  private final Backend backend;

  SpdSecondOrder(Backend backend) {
    this.backend = backend;
  }

  @Override
  public Curve curve(TangentSpace space, DMatrixRMaj p) {
    return new Parabola(Spd.pointOf(space, backend), p);
  }

  private static final class Parabola implements Curve {
    private final SpdPoint x;
    private final DMatrixRMaj p;
    private @Nullable DMatrixRMaj secondOrderTerm;

    Parabola(SpdPoint x, DMatrixRMaj p) {
      this.x = x;
      this.p = p;
    }

    @Override
    public Step at(double alpha) {
      DMatrixRMaj y =
          Matrices.add(x.matrix(), alpha, Matrices.add(p, alpha / 2, secondOrderTerm()));
      // The end is at least ½X, by the formula above.
      return Step.to(x.requireDefiniteStep(Matrices.sym(y), 0.5));
    }

    @Override
    public Optional<DMatrixRMaj> acceleration() {
      return Optional.of(secondOrderTerm());
    }

    private DMatrixRMaj secondOrderTerm() {
      if (secondOrderTerm == null) {
        secondOrderTerm = x.acceleration(p);
      }
      return secondOrderTerm;
    }
  }
}
