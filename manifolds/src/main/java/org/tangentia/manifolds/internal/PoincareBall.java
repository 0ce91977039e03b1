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
 * Hyperbolic space as the open unit ball, with ⟨u, v⟩ = λ²uᵀv and λ = 2/(1 − ‖x‖²). Its retraction
 * is the exponential map.
 */
record PoincareBall(Shape shape) implements Manifold {
  /** Nearer to the boundary, 1 − ‖x‖² has few digits. */
  private static final double LEAST_ROOM = 1e-12;

  @Override
  public long dimension() {
    return shape.size();
  }

  private static double room(DMatrixRMaj x) {
    return 1 - Matrices.dot(x, x);
  }

  @Override
  public TangentSpace at(DMatrixRMaj x) {
    return new Space(x, 2 / room(x));
  }

  /** Möbius's sum of x and w = tanh(½λ‖u‖) u/‖u‖. */
  private static DMatrixRMaj exp(DMatrixRMaj x, DMatrixRMaj u) {
    double length = Matrices.norm(u);
    DMatrixRMaj w = Matrices.scale(length == 0 ? 0 : Math.tanh(length / room(x)) / length, u);
    double ww = Matrices.dot(w, w);
    double share = room(x) / (1 + 2 * Matrices.dot(x, w) + Matrices.dot(x, x) * ww);
    return Matrices.add(x, share, Matrices.add(w, ww, x));
  }

  /** The direction is that of (1 − ‖x‖²)d − ‖d‖²x, with d = y − x. */
  private static DMatrixRMaj log(DMatrixRMaj x, DMatrixRMaj y) {
    DMatrixRMaj d = Matrices.add(y, -1, x);
    DMatrixRMaj toward = Matrices.combine(room(x), d, -Matrices.dot(d, d), x);
    double distance = 2 * Curves.asinh(Matrices.norm(d) / Math.sqrt(room(x) * room(y)));
    return Matrices.scale(
        distance == 0 ? 0 : distance * room(x) / 2 / Matrices.norm(toward), toward);
  }

  @Override
  public Retraction retraction() {
    return (space, p) -> {
      DMatrixRMaj x = space.point();
      return Curves.of(
          alpha -> {
            DMatrixRMaj y = exp(x, Matrices.scale(alpha, p));
            if (!(room(y) >= Math.min(LEAST_ROOM, room(x)))) {
              throw new NumericalException("the step ends at the boundary");
            }
            return Curves.step(y, v -> Matrices.scale(room(y) / room(x), v));
          },
          () ->
              Matrices.scale(
                  2 / room(x),
                  Matrices.combine(Matrices.dot(p, p), x, -2 * Matrices.dot(x, p), p)));
    };
  }

  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    return exp(
        new DMatrixRMaj(shape.rows(), 1),
        Matrices.scale(0.5 / Math.sqrt(shape.rows()), Matrices.gaussian(shape, random)));
  }

  @Override
  public double error(DMatrixRMaj x) {
    return room(x) > 0 ? 0 : Double.POSITIVE_INFINITY;
  }

  @Override
  public String defect(DMatrixRMaj x) {
    return "its norm is " + Words.number(Matrices.norm(x)) + ", not less than 1";
  }

  @Override
  public Optional<Geodesics> geodesics() {
    return Curves.geodesics(this, PoincareBall::exp, PoincareBall::log);
  }

  private record Space(DMatrixRMaj point, double lambda) implements TangentSpace {
    @Override
    public DMatrixRMaj project(DMatrixRMaj ambient) {
      return ambient;
    }

    @Override
    public DMatrixRMaj metric(DMatrixRMaj u) {
      return Matrices.scale(lambda * lambda, u);
    }

    @Override
    public DMatrixRMaj gradient(DMatrixRMaj euclideanGradient) {
      return Matrices.scale(1 / (lambda * lambda), euclideanGradient);
    }

    /** λ² Hess f(x)[u] = ∇²f(x)[u] + λ((xᵀg)u − (xᵀu)g − (gᵀu)x), with g = ∇f(x). */
    @Override
    public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj g) {
      return Optional.of(
          (u, product) -> {
            DMatrixRMaj turn =
                Matrices.add(
                    Matrices.combine(Matrices.dot(point, g), u, -Matrices.dot(point, u), g),
                    -Matrices.dot(g, u),
                    point);
            return gradient(Matrices.add(product, lambda, turn));
          });
    }

    @Override
    public double scale() {
      return 1;
    }
  }

  /** Provides {@code poincare-ball}. */
  public static final class Factory extends ManifoldProvider {
    public Factory() {
      super(
          "poincare-ball",
          "Hyperbolic space of dimension n, as vectors of norm less than 1",
          Sizes.SIZE);
    }

    @Override
    public Manifold create(Context context) {
      return new PoincareBall(Shapes.checked(context.get(Sizes.SIZE), 1, context, Sizes.SIZE));
    }
  }
}
