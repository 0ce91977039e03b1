package org.tangentia.manifolds.internal.hyperbolic;

import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.manifolds.internal.ClosedFormGeodesics;
import org.tangentia.manifolds.internal.Curves;
import org.tangentia.manifolds.internal.Messages;
import org.tangentia.manifolds.internal.ScalarFunctions;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/**
 * The hyperboloid model of hyperbolic space: {x ∈ Rⁿ⁺¹ : xᵀJx = −1, x₀ &gt; 0} with J = diag(−1, 1,
 * …, 1) and the Lorentz inner product ⟨u, v⟩ = uᵀJv. The retraction is the exponential map, with
 * parallel transport.
 *
 * <p>See Boumal, An Introduction to Optimization on Smooth Manifolds (2023), chapter 7.
 */
record Hyperboloid(Shape shape) implements Manifold {
  /**
   * The largest x₀ that a step may reach. Cancellation in uᵀJu costs the factor x₀², which leaves
   * about four digits here.
   */
  private static final double MAX_TIME_COORDINATE = 1e6;

  @Override
  public long dimension() {
    return shape.size() - 1;
  }

  private static DMatrixRMaj timesJ(DMatrixRMaj u) {
    DMatrixRMaj ju = u.copy();
    ju.set(0, -u.get(0));
    return ju;
  }

  private static double lorentz(DMatrixRMaj u, DMatrixRMaj v) {
    return Matrices.dot(timesJ(u), v);
  }

  private static DMatrixRMaj tangentPart(DMatrixRMaj x, DMatrixRMaj z) {
    return Matrices.add(z, lorentz(x, z), x);
  }

  @Override
  public TangentSpace at(DMatrixRMaj x) {
    return new Space(x);
  }

  private DMatrixRMaj exp(DMatrixRMaj x, DMatrixRMaj u) {
    double t = ScalarFunctions.clampedSqrt(lorentz(u, u));
    return projectPoint(Matrices.combine(Math.cosh(t), x, t == 0 ? 1 : Math.sinh(t) / t, u));
  }

  /**
   * The logarithmic map. The distance is 2 asinh(½‖y − x‖) in the Lorentz norm, which unlike
   * acosh(−⟨x, y⟩) is accurate for near points.
   */
  private static DMatrixRMaj log(DMatrixRMaj x, DMatrixRMaj y) {
    DMatrixRMaj difference = Matrices.add(y, -1, x);
    double t =
        2 * ScalarFunctions.asinh(ScalarFunctions.clampedSqrt(lorentz(difference, difference)) / 2);
    return Matrices.scale(t == 0 ? 1 : t / Math.sinh(t), tangentPart(x, difference));
  }

  @Override
  public Retraction retraction() {
    return (space, p) ->
        Curves.of(
            alpha -> {
              DMatrixRMaj x = space.point();
              DMatrixRMaj y = exp(x, Matrices.scale(alpha, p));
              if (!(y.get(0) <= Math.max(MAX_TIME_COORDINATE, x.get(0)))) {
                throw new NumericalException("the step ends too far from the origin");
              }
              return Curves.step(
                  y,
                  v -> Matrices.add(v, lorentz(y, v) / (1 - lorentz(x, y)), Matrices.add(x, 1, y)));
            },
            () -> Matrices.scale(lorentz(p, p), space.point()));
  }

  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    return projectPoint(
        Matrices.scale(1 / Math.sqrt(shape.rows()), Matrices.gaussian(shape, random)));
  }

  @Override
  public double error(DMatrixRMaj x) {
    return Math.abs(x.get(0) / projectPoint(x).get(0) - 1);
  }

  /** Keeps x₁, …, xₙ, and sets x₀ = √(1 + x₁² + … + xₙ²). */
  @Override
  public DMatrixRMaj projectPoint(DMatrixRMaj x) {
    DMatrixRMaj y = x.copy();
    y.set(0, 1);
    y.set(0, Matrices.norm(y));
    return y;
  }

  @Override
  public String defect(DMatrixRMaj x) {
    return "its first entry is "
        + Messages.number(x.get(0))
        + ", but the others ask for "
        + Messages.number(projectPoint(x).get(0));
  }

  @Override
  public Optional<Geodesics> geodesics() {
    return ClosedFormGeodesics.of(this, this::exp, Hyperboloid::log);
  }

  private record Space(DMatrixRMaj point) implements TangentSpace {
    @Override
    public DMatrixRMaj project(DMatrixRMaj ambient) {
      return Matrices.add(
          ambient, -lorentz(point, ambient) / Matrices.dot(point, point), timesJ(point));
    }

    @Override
    public DMatrixRMaj metric(DMatrixRMaj u) {
      return timesJ(u);
    }

    @Override
    public DMatrixRMaj gradient(DMatrixRMaj euclideanGradient) {
      return tangentPart(point, timesJ(euclideanGradient));
    }

    /** Hess f(x)[u] is the tangent part of J∇²f(x)[u], plus (xᵀ∇f(x))u. */
    @Override
    public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
      return Optional.of(
          (u, product) ->
              Matrices.add(gradient(product), Matrices.dot(point, euclideanGradient), u));
    }

    @Override
    public double scale() {
      return 1;
    }
  }
}
