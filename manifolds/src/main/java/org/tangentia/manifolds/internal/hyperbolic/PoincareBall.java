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
 * The Poincaré ball model of hyperbolic space: the open unit ball, with ⟨u, v⟩ = λ²uᵀv and the
 * conformal factor λ = 2/(1 − ‖x‖²). The retraction is the exponential map.
 *
 * <p>See Ganea, Bécigneul and Hofmann, Hyperbolic neural networks (2018).
 */
record PoincareBall(Shape shape) implements Manifold {
  /** The least 1 − ‖x‖² that a step may reach. Cancellation leaves it about four digits here. */
  private static final double MIN_BOUNDARY_GAP = 1e-12;

  @Override
  public long dimension() {
    return shape.size();
  }

  /** Returns 1 − ‖x‖², which is 2/λ and vanishes at the boundary. */
  private static double boundaryGap(DMatrixRMaj x) {
    return 1 - Matrices.dot(x, x);
  }

  @Override
  public TangentSpace at(DMatrixRMaj x) {
    return new Space(x, 2 / boundaryGap(x));
  }

  /** The exponential map: the Möbius sum x ⊕ w, with w = tanh(½λ‖u‖) u/‖u‖. */
  private static DMatrixRMaj exp(DMatrixRMaj x, DMatrixRMaj u) {
    double length = Matrices.norm(u);
    DMatrixRMaj w =
        Matrices.scale(length == 0 ? 0 : Math.tanh(length / boundaryGap(x)) / length, u);
    double ww = Matrices.dot(w, w);
    double factor = boundaryGap(x) / (1 + 2 * Matrices.dot(x, w) + Matrices.dot(x, x) * ww);
    return Matrices.add(x, factor, Matrices.add(w, ww, x));
  }

  /** The logarithmic map. With d = y − x, its direction is that of (1 − ‖x‖²)d − ‖d‖²x. */
  private static DMatrixRMaj log(DMatrixRMaj x, DMatrixRMaj y) {
    DMatrixRMaj d = Matrices.add(y, -1, x);
    DMatrixRMaj direction = Matrices.combine(boundaryGap(x), d, -Matrices.dot(d, d), x);
    double distance =
        2 * ScalarFunctions.asinh(Matrices.norm(d) / Math.sqrt(boundaryGap(x) * boundaryGap(y)));
    return Matrices.scale(
        distance == 0 ? 0 : distance * boundaryGap(x) / 2 / Matrices.norm(direction), direction);
  }

  @Override
  public Retraction retraction() {
    return (space, p) -> {
      DMatrixRMaj x = space.point();
      return Curves.of(
          alpha -> {
            DMatrixRMaj y = exp(x, Matrices.scale(alpha, p));
            if (!(boundaryGap(y) >= Math.min(MIN_BOUNDARY_GAP, boundaryGap(x)))) {
              throw new NumericalException("the step ends at the boundary");
            }
            return Curves.step(y, v -> Matrices.scale(boundaryGap(y) / boundaryGap(x), v));
          },
          () ->
              Matrices.scale(
                  2 / boundaryGap(x),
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
    return boundaryGap(x) > 0 ? 0 : Double.POSITIVE_INFINITY;
  }

  @Override
  public String defect(DMatrixRMaj x) {
    return "its norm is " + Messages.number(Matrices.norm(x)) + ", not less than 1";
  }

  @Override
  public Optional<Geodesics> geodesics() {
    return ClosedFormGeodesics.of(this, PoincareBall::exp, PoincareBall::log);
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
            DMatrixRMaj christoffel =
                Matrices.add(
                    Matrices.combine(Matrices.dot(point, g), u, -Matrices.dot(point, u), g),
                    -Matrices.dot(g, u),
                    point);
            return gradient(Matrices.add(product, lambda, christoffel));
          });
    }

    @Override
    public double scale() {
      return 1;
    }
  }
}
