package org.tangentia.manifolds.internal.lowrank;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.manifolds.internal.Curves;
import org.tangentia.manifolds.internal.Messages;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/**
 * The essential matrices of two calibrated cameras: the 3 × 3 matrices with the singular values 1,
 * 1 and 0, with the Euclidean metric. With L = EEᵀ and R = EᵀE, the normal part of Z is N(Z) =
 * ½(EZᵀE + LZR) + (I − L)Z(I − R).
 */
record Essential(Backend backend) implements Manifold {
  private static final double[] SINGULAR_VALUES = {1, 1, 0};

  @Override
  public Shape shape() {
    return new Shape(3, 3);
  }

  @Override
  public long dimension() {
    return 5;
  }

  @Override
  public TangentSpace at(DMatrixRMaj x) {
    return new Space(x);
  }

  private final class Space implements TangentSpace {
    private final DMatrixRMaj e;
    private final DMatrixRMaj left;
    private final DMatrixRMaj right;

    Space(DMatrixRMaj e) {
      this.e = e;
      left = backend.multiplyTransposeB(e, e);
      right = backend.gram(e);
    }

    @Override
    public DMatrixRMaj point() {
      return e;
    }

    private DMatrixRMaj product(DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj c) {
      return backend.multiply(backend.multiply(a, b), c);
    }

    /** Returns I + factor · A. */
    private static DMatrixRMaj identityPlus(double factor, DMatrixRMaj a) {
      return Matrices.add(CommonOps_DDRM.identity(3), factor, a);
    }

    @Override
    public DMatrixRMaj project(DMatrixRMaj z) {
      DMatrixRMaj withinSpans =
          Matrices.add(
              product(e, CommonOps_DDRM.transpose(z, null), e), 1, product(left, z, right));
      DMatrixRMaj outsideSpans = product(identityPlus(-1, left), z, identityPlus(-1, right));
      return Matrices.add(Matrices.add(z, -0.5, withinSpans), -1, outsideSpans);
    }

    /** Returns the derivative of the projection along U, applied to Z. */
    DMatrixRMaj projectionChange(DMatrixRMaj u, DMatrixRMaj z) {
      DMatrixRMaj zt = CommonOps_DDRM.transpose(z, null);
      DMatrixRMaj halfOfLeft = Matrices.sym(backend.multiplyTransposeB(u, e));
      DMatrixRMaj halfOfRight = Matrices.sym(backend.multiplyTransposeA(u, e));
      return Matrices.combine(
          -0.5,
          Matrices.add(product(u, zt, e), 1, product(e, zt, u)),
          2,
          Matrices.add(
              product(halfOfLeft, z, identityPlus(-1.5, right)),
              1,
              product(identityPlus(-1.5, left), z, halfOfRight)));
    }

    @Override
    public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
      return Optional.of(
          (u, product) ->
              project(Matrices.add(product, 1, projectionChange(u, euclideanGradient))));
    }
  }

  /** Takes the nearest point, so γ''(0) is normal. */
  @Override
  public Retraction retraction() {
    return (space, p) ->
        Curves.projectedLine(
            space.point(),
            p,
            this::projectPoint,
            () -> new Space(space.point()).projectionChange(p, p));
  }

  @Override
  public DMatrixRMaj projectPoint(DMatrixRMaj x) {
    Backend.Svd svd = backend.svd(x);
    return backend.multiplyTransposeB(Matrices.scaleColumns(svd.u(), SINGULAR_VALUES), svd.v());
  }

  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    return projectPoint(Matrices.gaussian(shape(), random));
  }

  @Override
  public double error(DMatrixRMaj x) {
    return Matrices.norm(Matrices.add(x, -1, projectPoint(x)));
  }

  @Override
  public String defect(DMatrixRMaj x) {
    return Arrays.stream(backend.svd(x).values().data)
        .mapToObj(Messages::number)
        .collect(Collectors.joining(", ", "its singular values are ", ", not 1, 1, 0"));
  }
}
