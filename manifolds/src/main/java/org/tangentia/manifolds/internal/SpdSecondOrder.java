package org.tangentia.manifolds.internal;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.RetractionProvider;
import org.tangentia.spi.TangentSpace;

/**
 * Rₓ(P) = X + P + ½PX⁻¹P on the positive definite matrices, with γ''(0) = PX⁻¹P. It equals ½X + ½(X
 * + P)X⁻¹(X + P), so it never falls below ½X. Once PX⁻¹P is known, an α costs no product.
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
    private @Nullable DMatrixRMaj bend;

    Parabola(SpdPoint x, DMatrixRMaj p) {
      this.x = x;
      this.p = p;
    }

    @Override
    public Step at(double alpha) {
      DMatrixRMaj y = Matrices.add(x.matrix(), alpha, Matrices.add(p, alpha / 2, bend()));
      return Step.to(x.confirmStep(Matrices.sym(y), 0.5));
    }

    @Override
    public Optional<DMatrixRMaj> acceleration() {
      return Optional.of(bend());
    }

    private DMatrixRMaj bend() {
      if (bend == null) {
        bend = x.bend(p);
      }
      return bend;
    }
  }

  /** Provides {@code second-order}. */
  public static final class Factory extends RetractionProvider {
    /** Creates the provider. */
    public Factory() {
      super(Spd.NAME, "second-order", "X + P + P inv(X) P / 2, with no eigendecomposition");
    }

    @Override
    public Retraction create(Context context) {
      return new SpdSecondOrder(context.backend());
    }
  }
}
