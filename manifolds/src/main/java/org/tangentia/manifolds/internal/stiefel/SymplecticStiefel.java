package org.tangentia.manifolds.internal.stiefel;

import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.tangentia.manifolds.internal.Curves;
import org.tangentia.manifolds.internal.MatrixAlgebra;
import org.tangentia.manifolds.internal.Messages;
import org.tangentia.manifolds.internal.SpectralDecomposition;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/**
 * The symplectic Stiefel manifold {X : XᵀJX = J} for J = [0 I; −I 0], with the Euclidean metric.
 * For square X it is the symplectic group. The normal vectors are JXΩ for a skew Ω, and such a
 * vector changes XᵀJX by −(XᵀXΩ + ΩXᵀX).
 */
record SymplecticStiefel(Shape shape, Backend backend) implements Manifold {
  /** Newton's method converges in a few steps, unless the step was far too long. */
  private static final int MOST_STEPS = 40;

  /** An error of up to this size is rounding, once it has stopped falling. */
  private static final double ROUNDING = 1e-13;

  private static final int SHEARS = 3;

  @Override
  public long dimension() {
    return shape.size() - shape.columns() * (shape.columns() - 1L) / 2;
  }

  /** Returns JA. */
  static DMatrixRMaj timesJ(DMatrixRMaj a) {
    DMatrixRMaj result = a.createLike();
    int half = result.data.length / 2;
    for (int k = 0; k < half; k++) {
      result.data[k] = a.data[half + k];
      result.data[half + k] = -a.data[k];
    }
    return result;
  }

  /** Returns AᵀJB + BᵀJA, which is skew. */
  private DMatrixRMaj form(DMatrixRMaj a, DMatrixRMaj b) {
    DMatrixRMaj product = backend.multiplyTransposeA(a, timesJ(b));
    return Matrices.add(product, -1, CommonOps_DDRM.transpose(product, null));
  }

  /** Returns XᵀJX − J. */
  private DMatrixRMaj residual(DMatrixRMaj x) {
    return Matrices.combine(0.5, form(x, x), -1, timesJ(CommonOps_DDRM.identity(x.numCols)));
  }

  @Override
  public TangentSpace at(DMatrixRMaj x) {
    return new Space(x);
  }

  private final class Space implements TangentSpace {
    private final DMatrixRMaj x;
    private @Nullable SpectralDecomposition gram;

    Space(DMatrixRMaj x) {
      this.x = x;
    }

    /** Returns the Ω for which JXΩ changes XᵀJX by the negative of a skew matrix. */
    private DMatrixRMaj multipliers(DMatrixRMaj change) {
      if (gram == null) {
        gram = MatrixAlgebra.real(backend).eigendecompose(backend.gram(x));
      }
      return gram.solveLyapunov(change);
    }

    /** Adds to Z the normal vector that cancels a change of XᵀJX. */
    DMatrixRMaj corrected(DMatrixRMaj z, DMatrixRMaj change) {
      return backend.multiplyAdd(1, timesJ(x), multipliers(change), z);
    }

    @Override
    public DMatrixRMaj point() {
      return x;
    }

    @Override
    public DMatrixRMaj project(DMatrixRMaj ambient) {
      return corrected(ambient, form(x, ambient));
    }

    @Override
    public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
      DMatrixRMaj multipliers = multipliers(form(x, euclideanGradient));
      return Optional.of(
          (u, product) -> project(backend.multiplyAdd(1, timesJ(u), multipliers, product)));
    }
  }

  /** Newton's corrections are normal, so γ''(0) is the normal vector that cancels 2PᵀJP. */
  @Override
  public Retraction retraction() {
    return (space, p) ->
        Curves.projectedLine(
            space.point(),
            p,
            this::projectPoint,
            () -> new Space(space.point()).corrected(p.createLike(), form(p, p)));
  }

  @Override
  public DMatrixRMaj projectPoint(DMatrixRMaj x) {
    DMatrixRMaj y = x;
    double before = Double.POSITIVE_INFINITY;
    for (int k = 0; k < MOST_STEPS; k++) {
      double error = error(y);
      if (error <= Math.ulp(1.0) || (error <= ROUNDING && error >= before / 2)) {
        return y;
      }
      before = error;
      y = new Space(y).corrected(y, residual(y));
    }
    throw new NumericalException("no symplectic matrix was found nearby");
  }

  /** Applies random shears [I S; 0 I] with a symmetric S, and J between them, to columns of I. */
  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    int n = shape.rows() / 2;
    int k = shape.columns() / 2;
    DMatrixRMaj x = new DMatrixRMaj(shape.rows(), shape.columns());
    for (int j = 0; j < k; j++) {
      x.set(j, j, 1);
      x.set(n + j, k + j, 1);
    }
    for (int shear = 0; shear < SHEARS; shear++) {
      DMatrixRMaj v = Matrices.gaussian(new Shape(n, k), random);
      DMatrixRMaj top = CommonOps_DDRM.extract(x, 0, n, 0, x.numCols);
      DMatrixRMaj bottom = CommonOps_DDRM.extract(x, n, 2 * n, 0, x.numCols);
      double factor = (shear % 2 == 0 ? 0.5 : -0.5) * k / Matrices.dot(v, v);
      DMatrixRMaj sheared =
          backend.multiplyAdd(factor, v, backend.multiplyTransposeA(v, bottom), top);
      x = timesJ(CommonOps_DDRM.concatRowsMulti(sheared, bottom));
    }
    return projectPoint(x);
  }

  /** Returns ‖XᵀJX − J‖, relative to the mean square of the columns' norms, which is at least 1. */
  @Override
  public double error(DMatrixRMaj x) {
    double error = Matrices.norm(residual(x)) / Math.max(1, Matrices.dot(x, x) / x.numCols);
    return Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
  }

  @Override
  public String defect(DMatrixRMaj x) {
    return "it is not symplectic: X'JX differs from J by "
        + Messages.number(Matrices.norm(residual(x)));
  }
}
