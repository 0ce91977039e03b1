package org.tangentia.manifolds.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Context;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.RetractionProvider;
import org.tangentia.spi.TangentSpace;

/**
 * Rₓ(P) = sym(X exp(X⁻¹P)) on the positive definite matrices, with γ''(0) = PX⁻¹P. It is the
 * exponential map of the affine-invariant metric, and a retraction under either metric.
 *
 * <p>With X = RᵀR, R⁻ᵀPR⁻¹ = VΛVᵀ and B = RᵀV, the curve is γ(α) = B exp(αΛ) Bᵀ. So one
 * eigendecomposition serves all α, and each α costs one product.
 */
final class SpdExp implements Retraction {
  private final Backend backend;

  SpdExp(Backend backend) {
    this.backend = backend;
  }

  @Override
  public Curve curve(TangentSpace space, DMatrixRMaj p) {
    return new Geodesic(space, p);
  }

  /** Whether a space's metric is Euclidean, as far as it shows on the space's own point. */
  private static boolean isFlat(TangentSpace space) {
    return MatrixFeatures_DDRM.isEquals(space.metric(space.point()), space.point());
  }

  private record Spectrum(DMatrixRMaj values, DMatrixRMaj v, DMatrixRMaj b) {
    /** Returns B diag(f(λ)). */
    DMatrixRMaj scaled(DoubleUnaryOperator f) {
      return Matrices.scaleColumns(b, Arrays.stream(values.data, 0, b.numCols).map(f).toArray());
    }
  }

  private final class Geodesic implements Curve {
    private final TangentSpace space;
    private final SpdPoint x;
    private final DMatrixRMaj p;
    private @Nullable Spectrum spectrum;

    Geodesic(TangentSpace space, DMatrixRMaj p) {
      this.space = space;
      this.x = Spd.pointOf(space, backend);
      this.p = p;
    }

    @Override
    public Step at(double alpha) {
      Spectrum s = spectrum();
      double lowest = Math.min(alpha * s.values().get(0), alpha * s.values().get(p.numRows - 1));
      DMatrixRMaj y;
      if (lowest >= -1) {
        // As an increment to X, a short step is not lost in the rounding errors of BBᵀ.
        y =
            Matrices.add(
                x.matrix(),
                1,
                backend.multiplyTransposeB(s.scaled(value -> Math.expm1(alpha * value)), s.b()));
      } else {
        y = backend.multiplyTransposeB(s.scaled(value -> Math.exp(alpha * value)), s.b());
      }
      return new End(alpha, x.confirmStep(Matrices.sym(y), Math.exp(lowest)));
    }

    @Override
    public Optional<DMatrixRMaj> acceleration() {
      return Optional.of(x.bend(p));
    }

    private Spectrum spectrum() {
      if (spectrum == null) {
        Backend.Eigen eigen = backend.eigen(x.whiten(p));
        spectrum =
            new Spectrum(
                eigen.values(),
                eigen.vectors(),
                backend.multiplyTransposeA(x.factor(), eigen.vectors()));
      }
      return spectrum;
    }

    private final class End implements Step {
      private final double alpha;
      private final DMatrixRMaj y;
      private @Nullable DMatrixRMaj root;

      End(double alpha, DMatrixRMaj y) {
        this.alpha = alpha;
        this.y = y;
      }

      @Override
      public DMatrixRMaj point() {
        return y;
      }

      /**
       * Parallel transport: v under the Euclidean metric, and EvEᵀ under the affine-invariant one,
       * where E = (γ(α)X⁻¹)^(1/2) = B exp(½αΛ)(R⁻¹V)ᵀ.
       */
      @Override
      public DMatrixRMaj transport(TangentSpace target, DMatrixRMaj v) {
        if (root == null) {
          // The two metrics agree at I, so one end alone cannot tell them apart.
          if (isFlat(space) && isFlat(target)) {
            return target.project(v);
          }
          root =
              backend.multiplyTransposeB(
                  spectrum().scaled(value -> Math.exp(alpha * value / 2)),
                  backend.multiply(x.inverseFactor(), spectrum().v()));
        }
        return target.project(backend.multiplyTransposeB(backend.multiply(root, v), root));
      }
    }
  }

  /** Provides {@code exp}. */
  public static final class Factory extends RetractionProvider {
    /** Creates the provider. */
    public Factory() {
      super(Spd.NAME, "exp", "X exp(inv(X) P), the exponential map of the affine-invariant metric");
    }

    @Override
    public Retraction create(Context context) {
      return new SpdExp(context.backend());
    }
  }
}
