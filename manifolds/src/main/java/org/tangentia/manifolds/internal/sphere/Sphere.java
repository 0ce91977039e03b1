package org.tangentia.manifolds.internal.sphere;

import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.manifolds.internal.Messages;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/**
 * The unit sphere {x ∈ Rⁿ : xᵀx = 1}, with the metric of Rⁿ. Points are columns, and the tangent
 * space at x is {p : xᵀp = 0}.
 *
 * <p>See Absil, Mahony and Sepulchre, Optimization Algorithms on Matrix Manifolds (2008).
 */
final class Sphere implements Manifold {

  private final Shape shape;

  Sphere(Shape shape) {
    this.shape = shape;
  }

  /** Divides y by its norm in place, and returns the factor 1/‖y‖. */
  static double normalize(DMatrixRMaj y) {
    double norm = Matrices.norm(y);
    double factor = 1 / norm;
    if (!(factor > 0 && Double.isFinite(factor))) {
      throw new NumericalException("cannot normalize a vector whose norm is " + norm);
    }
    double[] entries = y.data;
    for (int i = 0; i < entries.length; i++) {
      entries[i] *= factor;
    }
    return factor;
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public long dimension() {
    return shape.size() - 1;
  }

  @Override
  public TangentSpace at(DMatrixRMaj x) {
    return new Space(x);
  }

  @Override
  public Retraction retraction() {
    return new SphereNormalization();
  }

  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    return projectPoint(Matrices.gaussian(shape, random));
  }

  @Override
  public double error(DMatrixRMaj x) {
    return Math.abs(Matrices.norm(x) - 1);
  }

  @Override
  public DMatrixRMaj projectPoint(DMatrixRMaj x) {
    DMatrixRMaj point = x.copy();
    normalize(point);
    return point;
  }

  @Override
  public String defect(DMatrixRMaj x) {
    return "its norm is " + Messages.number(Matrices.norm(x)) + ", not 1";
  }

  @Override
  public Optional<Geodesics> geodesics() {
    return SphereProduct.of(shape, 1).geodesics();
  }

  @Override
  public Optional<Manifold> power(int count) {
    return SphereProduct.of(shape, 1).power(count);
  }

  private record Space(DMatrixRMaj point) implements TangentSpace {
    @Override
    public DMatrixRMaj project(DMatrixRMaj ambient) {
      return Matrices.add(ambient, -Matrices.dot(point, ambient), point);
    }

    /** Hess f(x)[u] = Pₓ(∇²f(x)[u] − (xᵀ∇f(x)) u). */
    @Override
    public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
      double multiplier = Matrices.dot(point, euclideanGradient);
      return Optional.of((u, product) -> project(Matrices.add(product, -multiplier, u)));
    }

    @Override
    public double scale() {
      return 1;
    }
  }
}
