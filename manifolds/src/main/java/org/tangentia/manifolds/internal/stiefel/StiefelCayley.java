package org.tangentia.manifolds.internal.stiefel;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.tangentia.manifolds.internal.CombinedStep;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.TangentSpace;

/**
 * The Cayley retraction Rₓ(P) = (I − Ω/2)⁻¹(I + Ω/2)X on the Stiefel manifold, for the skew matrix
 * Ω = XAXᵀ + KXᵀ − XKᵀ, where A = XᵀP and K = P − XA.
 *
 * <p>With S = KᵀK, ΩX = P and ΩK = −XS, so only r × r systems are solved:
 *
 * <pre>γ(α) = XC + PD,   D = α(I − ½αA + ¼α²S)⁻¹,   C = I − ½αSD,   γ''(0) = PA − XS.</pre>
 *
 * <p>The Cayley transform preserves XᵀX, rounding errors included, so these would add up over a
 * run. Each point is therefore orthonormalized again.
 *
 * <p>See Wen and Yin, A feasible method for optimization with orthogonality constraints (2013).
 */
final class StiefelCayley implements Retraction {
  /** Up to this ‖αP‖, the sum XC + PD loses at most three digits. */
  private static final double MAX_COMBINED_LENGTH = 1e3;

  private final Backend backend;

  StiefelCayley(Backend backend) {
    this.backend = backend;
  }

  @Override
  public Curve curve(TangentSpace space, DMatrixRMaj p) {
    return new CayleyCurve(space.point(), p);
  }

  /** What all steps of a curve share: A, S and the speed ‖P‖. */
  private record Coefficients(DMatrixRMaj a, DMatrixRMaj s, double speed) {}

  private final class CayleyCurve implements Curve {
    private final DMatrixRMaj x;
    private final DMatrixRMaj p;
    private @Nullable Coefficients coefficients;

    CayleyCurve(DMatrixRMaj x, DMatrixRMaj p) {
      this.x = x;
      this.p = p;
    }

    @Override
    public Step at(double alpha) {
      Coefficients b = coefficients();
      double half = alpha / 2;
      DMatrixRMaj identity = CommonOps_DDRM.identity(x.numCols);
      DMatrixRMaj system = Matrices.add(identity, half, Matrices.combine(half, b.s(), -1, b.a()));
      DMatrixRMaj d = backend.solve(system, Matrices.scale(alpha, identity));
      DMatrixRMaj c = backend.multiplyAdd(-half, b.s(), d, identity);
      Orthonormalization.Basis basis = Orthonormalization.QR.of(combine(x, c, p, d), backend);
      DMatrixRMaj w = basis.w();
      if (w == null || Math.abs(alpha) * b.speed() > MAX_COMBINED_LENGTH) {
        return Step.to(basis.q());
      }
      return new CombinedStep(
          basis.q(), (u, v) -> combine(u, backend.multiply(c, w), v, backend.multiply(d, w)));
    }

    @Override
    public Optional<DMatrixRMaj> acceleration() {
      return Optional.of(
          backend.multiplyAdd(-1, x, coefficients().s(), backend.multiply(p, coefficients().a())));
    }

    /** Returns UC + VD. */
    private DMatrixRMaj combine(DMatrixRMaj u, DMatrixRMaj c, DMatrixRMaj v, DMatrixRMaj d) {
      return backend.multiplyAdd(1, v, d, backend.multiply(u, c));
    }

    private Coefficients coefficients() {
      if (coefficients == null) {
        DMatrixRMaj a = backend.multiplyTransposeA(x, p);
        coefficients =
            new Coefficients(a, backend.gram(backend.multiplyAdd(-1, x, a, p)), Matrices.norm(p));
      }
      return coefficients;
    }
  }
}
