package org.tangentia.manifolds.internal.stiefel;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.manifolds.internal.Messages;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/**
 * The Stiefel manifold {X ∈ Rⁿˣʳ : XᵀX = I}, r ≤ n, with ⟨U, V⟩ = tr(UᵀV). The tangent space at X
 * is {P : XᵀP + PᵀX = 0}.
 *
 * <p>See Edelman, Arias and Smith, The geometry of algorithms with orthogonality constraints
 * (1998).
 */
final class Stiefel implements Manifold {

  private final Shape shape;
  private final Backend backend;

  Stiefel(Shape shape, Backend backend) {
    this.shape = shape;
    this.backend = backend;
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public long dimension() {
    long r = shape.columns();
    return shape.size() - r * (r + 1) / 2;
  }

  @Override
  public TangentSpace at(DMatrixRMaj x) {
    return new Space(x, backend);
  }

  @Override
  public Retraction retraction() {
    return new StiefelQr(backend);
  }

  /** The Q factor of a Gaussian matrix is uniformly distributed. */
  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    return Orthonormalization.QR.of(Matrices.gaussian(shape, random), backend).q();
  }

  /** Returns ‖XᵀX − I‖. */
  @Override
  public double error(DMatrixRMaj x) {
    DMatrixRMaj identity = CommonOps_DDRM.identity(shape.columns());
    double error = Matrices.norm(Matrices.add(backend.gram(x), -1, identity));
    return Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
  }

  /** The polar factor is the nearest point. */
  @Override
  public DMatrixRMaj projectPoint(DMatrixRMaj x) {
    return Orthonormalization.POLAR.of(x, backend).q();
  }

  @Override
  public String defect(DMatrixRMaj x) {
    DMatrixRMaj values = backend.svd(x).values();
    // The usual tolerance of a numerical rank: n ε σ₁.
    double tolerance = shape.rows() * Math.ulp(1.0) * values.get(0);
    long rank =
        Arrays.stream(values.data, 0, shape.columns()).filter(value -> value > tolerance).count();
    if (rank < shape.columns()) {
      return "its rank is " + rank + ", but orthonormal columns need rank " + shape.columns();
    }
    return "its columns are not orthonormal: X'X differs from I by " + Messages.number(error(x));
  }

  @Override
  public Optional<Geodesics> geodesics() {
    return Optional.of(new StiefelGeodesics(backend));
  }

  private record Space(DMatrixRMaj point, Backend backend) implements TangentSpace {
    /** Returns Z − X sym(XᵀZ). */
    @Override
    public DMatrixRMaj project(DMatrixRMaj ambient) {
      return backend.multiplyAdd(-1, point, normalCoordinates(ambient), ambient);
    }

    /** Hess f(X)[U] = Pₓ(∇²f(X)[U] − U sym(Xᵀ∇f(X))). */
    @Override
    public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
      DMatrixRMaj multipliers = normalCoordinates(euclideanGradient);
      return Optional.of((u, product) -> project(backend.multiplyAdd(-1, u, multipliers, product)));
    }

    @Override
    public Optional<UnaryOperator<DMatrixRMaj>> estimatePreconditioner(
        UnaryOperator<DMatrixRMaj> hessian, double leastCurvature) {
      return new FrameScaling(point, backend).preconditioner(hessian, leastCurvature);
    }

    @Override
    public double scale() {
      return Math.sqrt(point.numCols);
    }

    /** Returns S = sym(XᵀZ), for which XS is the normal part of Z. */
    private DMatrixRMaj normalCoordinates(DMatrixRMaj ambient) {
      return Matrices.sym(backend.multiplyTransposeA(point, ambient));
    }
  }
}
