package org.tangentia.manifolds.internal;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.RetractionProvider;
import org.tangentia.spi.TangentSpace;

/**
 * Rₓ(P) = (I − Ω/2)⁻¹(I + Ω/2)X on the Stiefel manifold, for the skew matrix Ω = XAXᵀ + KXᵀ − XKᵀ,
 * where A = XᵀP and K = P − XA.
 *
 * <p>With S = KᵀK, ΩX = P and ΩK = −XS, so only r × r systems are solved:
 *
 * <pre>γ(α) = XC + PD,   D = α(I − ½αA + ¼α²S)⁻¹,   C = I − ½αSD,   γ''(0) = PA − XS.</pre>
 *
 * <p>An orthogonal map would keep X's rounding errors and add its own, so each point is
 * orthonormalized again.
 */
final class StiefelCayley implements Retraction {
  /** Up to this ‖αP‖, the sum XC + PD loses at most three digits. */
  private static final double LONGEST_COMBINED = 1e3;

  private final Backend backend;

  StiefelCayley(Backend backend) {
    this.backend = backend;
  }

  @Override
  public Curve curve(TangentSpace space, DMatrixRMaj p) {
    return new Rotation(space.point(), p);
  }

  private record Blocks(DMatrixRMaj a, DMatrixRMaj s, double speed) {}

  private final class Rotation implements Curve {
    private final DMatrixRMaj x;
    private final DMatrixRMaj p;
    private @Nullable Blocks blocks;

    Rotation(DMatrixRMaj x, DMatrixRMaj p) {
      this.x = x;
      this.p = p;
    }

    @Override
    public Step at(double alpha) {
      Blocks b = blocks();
      double half = alpha / 2;
      DMatrixRMaj identity = CommonOps_DDRM.identity(x.numCols);
      DMatrixRMaj system = Matrices.add(identity, half, Matrices.combine(half, b.s(), -1, b.a()));
      DMatrixRMaj d = backend.solve(system, Matrices.scale(alpha, identity));
      DMatrixRMaj c = backend.multiplyAdd(-half, b.s(), d, identity);
      Orthonormalization.Basis basis = Orthonormalization.QR.of(combine(x, c, p, d), backend);
      DMatrixRMaj w = basis.w();
      if (w == null || Math.abs(alpha) * b.speed() > LONGEST_COMBINED) {
        return Step.to(basis.q());
      }
      return new CombinedStep(
          basis.q(), (u, v) -> combine(u, backend.multiply(c, w), v, backend.multiply(d, w)));
    }

    @Override
    public Optional<DMatrixRMaj> acceleration() {
      return Optional.of(
          backend.multiplyAdd(-1, x, blocks().s(), backend.multiply(p, blocks().a())));
    }

    private DMatrixRMaj combine(DMatrixRMaj u, DMatrixRMaj c, DMatrixRMaj v, DMatrixRMaj d) {
      return backend.multiplyAdd(1, v, d, backend.multiply(u, c));
    }

    private Blocks blocks() {
      if (blocks == null) {
        DMatrixRMaj a = backend.multiplyTransposeA(x, p);
        blocks = new Blocks(a, backend.gram(backend.multiplyAdd(-1, x, a, p)), Matrices.norm(p));
      }
      return blocks;
    }
  }

  /** Provides {@code cayley}. */
  public static final class Factory extends RetractionProvider {
    /** Creates the provider. */
    public Factory() {
      super(Stiefel.NAME, "cayley", "The Cayley transform, in its low-rank form");
    }

    @Override
    public Retraction create(Context context) {
      return new StiefelCayley(context.backend());
    }
  }
}
