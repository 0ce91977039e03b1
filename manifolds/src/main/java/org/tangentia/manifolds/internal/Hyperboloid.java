package org.tangentia.manifolds.internal;

import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Context;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/**
 * Hyperbolic space as {x ∈ Rⁿ⁺¹ : xᵀJx = −1, x₀ &gt; 0} with J = diag(−1, 1, …, 1) and ⟨u, v⟩ =
 * uᵀJv. Its retraction is the exponential map, with parallel transport.
 */
record Hyperboloid(Shape shape) implements Manifold {
  /** Beyond this x₀, the cancellation in uᵀJu leaves few digits. */
  private static final double FURTHEST = 1e6;

  @Override
  public long dimension() {
    return shape.size() - 1;
  }

  private static DMatrixRMaj flip(DMatrixRMaj u) {
    DMatrixRMaj ju = u.copy();
    ju.set(0, -u.get(0));
    return ju;
  }

  private static double lorentz(DMatrixRMaj u, DMatrixRMaj v) {
    return Matrices.dot(flip(u), v);
  }

  private static DMatrixRMaj tangentPart(DMatrixRMaj x, DMatrixRMaj z) {
    return Matrices.add(z, lorentz(x, z), x);
  }

  @Override
  public TangentSpace at(DMatrixRMaj x) {
    return new Space(x);
  }

  private DMatrixRMaj exp(DMatrixRMaj x, DMatrixRMaj u) {
    double t = Curves.root(lorentz(u, u));
    return projectPoint(Matrices.combine(Math.cosh(t), x, t == 0 ? 1 : Math.sinh(t) / t, u));
  }

  /** The distance is 2 asinh(½‖y − x‖), in which nothing cancels for near points. */
  private static DMatrixRMaj log(DMatrixRMaj x, DMatrixRMaj y) {
    DMatrixRMaj difference = Matrices.add(y, -1, x);
    double t = 2 * Curves.asinh(Curves.root(lorentz(difference, difference)) / 2);
    return Matrices.scale(t == 0 ? 1 : t / Math.sinh(t), tangentPart(x, difference));
  }

  @Override
  public Retraction retraction() {
    return (space, p) ->
        Curves.of(
            alpha -> {
              DMatrixRMaj x = space.point();
              DMatrixRMaj y = exp(x, Matrices.scale(alpha, p));
              if (!(y.get(0) <= Math.max(FURTHEST, x.get(0)))) {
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
        + Words.number(x.get(0))
        + ", but the others ask for "
        + Words.number(projectPoint(x).get(0));
  }

  @Override
  public Optional<Geodesics> geodesics() {
    return Curves.geodesics(this, this::exp, Hyperboloid::log);
  }

  private record Space(DMatrixRMaj point) implements TangentSpace {
    @Override
    public DMatrixRMaj project(DMatrixRMaj ambient) {
      return Matrices.add(
          ambient, -lorentz(point, ambient) / Matrices.dot(point, point), flip(point));
    }

    @Override
    public DMatrixRMaj metric(DMatrixRMaj u) {
      return flip(u);
    }

    @Override
    public DMatrixRMaj gradient(DMatrixRMaj euclideanGradient) {
      return tangentPart(point, flip(euclideanGradient));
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

  /** Provides {@code hyperboloid}. */
  public static final class Factory extends ManifoldProvider {
    public Factory() {
      super(
          "hyperboloid",
          "Hyperbolic space of dimension n, as vectors of n + 1 entries with time first",
          Sizes.SIZE);
    }

    @Override
    public Manifold create(Context context) {
      return new Hyperboloid(Shapes.checked(context.get(Sizes.SIZE) + 1L, 1, context, Sizes.SIZE));
    }
  }
}
