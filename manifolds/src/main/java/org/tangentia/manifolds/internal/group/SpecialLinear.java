package org.tangentia.manifolds.internal.group;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.tangentia.manifolds.internal.Curves;
import org.tangentia.manifolds.internal.Messages;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/**
 * The special linear group {X : det X = 1}, with the Euclidean metric. Its normal at X is N = X⁻ᵀ,
 * the gradient of log det X.
 */
record SpecialLinear(Shape shape, Backend backend) implements Manifold {
  @Override
  public long dimension() {
    return shape.size() - 1;
  }

  @Override
  public TangentSpace at(DMatrixRMaj x) {
    return new Space(x);
  }

  private final class Space implements TangentSpace {
    private final DMatrixRMaj x;
    private @Nullable DMatrixRMaj normal;

    Space(DMatrixRMaj x) {
      this.x = x;
    }

    private DMatrixRMaj normal() {
      if (normal == null) {
        normal =
            backend.solve(CommonOps_DDRM.transpose(x, null), CommonOps_DDRM.identity(x.numRows));
      }
      return normal;
    }

    private double multiplier(DMatrixRMaj ambient) {
      return Matrices.dot(normal(), ambient) / Matrices.dot(normal(), normal());
    }

    @Override
    public DMatrixRMaj point() {
      return x;
    }

    @Override
    public DMatrixRMaj project(DMatrixRMaj ambient) {
      return Matrices.add(ambient, -multiplier(ambient), normal());
    }

    /** Along U, the normal changes by −NUᵀN. */
    @Override
    public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
      double multiplier = multiplier(euclideanGradient);
      return Optional.of(
          (u, product) ->
              project(
                  backend.multiplyAdd(
                      multiplier, backend.multiplyTransposeB(normal(), u), normal(), product)));
    }
  }

  /** Scales X + αP to the determinant 1. So γ''(0) = X tr((X⁻¹P)²)/n. */
  @Override
  public Retraction retraction() {
    return (space, p) ->
        Curves.projectedLine(
            space.point(),
            p,
            this::projectPoint,
            () -> {
              DMatrixRMaj rate = backend.solve(space.point(), p);
              double trace = Matrices.dot(rate, CommonOps_DDRM.transpose(rate, null));
              return Matrices.scale(trace / shape.rows(), space.point());
            });
  }

  /** A random rotation plus a smaller random matrix, which is well conditioned at any size. */
  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    DMatrixRMaj change = Matrices.gaussian(shape, random);
    DMatrixRMaj x =
        Matrices.add(
            backend.qr(Matrices.gaussian(shape, random)).q(), 0.8 / Matrices.norm(change), change);
    double[] signs = new double[shape.rows()];
    Arrays.fill(signs, 1);
    signs[0] = backend.determinant(x).sign();
    return projectPoint(Matrices.scaleColumns(x, signs));
  }

  /** Returns the distance of the determinant's n-th root from 1. */
  @Override
  public double error(DMatrixRMaj x) {
    Backend.Determinant determinant = backend.determinant(x);
    return determinant.sign() > 0
        ? Math.abs(Math.expm1(determinant.logAbs() / shape.rows()))
        : Double.POSITIVE_INFINITY;
  }

  @Override
  public DMatrixRMaj projectPoint(DMatrixRMaj x) {
    Backend.Determinant determinant = backend.determinant(x);
    if (determinant.sign() <= 0) {
      throw new NumericalException("the determinant is not positive");
    }
    return Matrices.scale(Math.exp(-determinant.logAbs() / shape.rows()), x);
  }

  @Override
  public String defect(DMatrixRMaj x) {
    Backend.Determinant determinant = backend.determinant(x);
    return "its determinant is "
        + Messages.number(determinant.sign() * Math.exp(determinant.logAbs()))
        + ", not 1";
  }
}
