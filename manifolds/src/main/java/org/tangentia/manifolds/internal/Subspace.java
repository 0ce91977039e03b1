package org.tangentia.manifolds.internal;

import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Context;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/** A linear space of matrices, given by the orthogonal projection onto it. */
record Subspace(Shape shape, long dimension, UnaryOperator<DMatrixRMaj> projection)
    implements Manifold {
  static Subspace all(Shape shape) {
    return new Subspace(shape, shape.size(), UnaryOperator.identity());
  }

  @Override
  public TangentSpace at(DMatrixRMaj x) {
    return new Space(x, projection);
  }

  @Override
  public Retraction retraction() {
    return new EuclideanAddition();
  }

  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    return projectPoint(Matrices.gaussian(shape, random));
  }

  @Override
  public double error(DMatrixRMaj x) {
    double gap = Matrices.norm(Matrices.add(x, -1, projectPoint(x)));
    return gap == 0 ? 0 : gap / Matrices.norm(x);
  }

  @Override
  public DMatrixRMaj projectPoint(DMatrixRMaj x) {
    return projection.apply(x);
  }

  @Override
  public Optional<Geodesics> geodesics() {
    return Curves.straightLines(this);
  }

  @Override
  public Optional<Manifold> power(int count) {
    return dimension == shape.size()
        ? Optional.of(all(new Shape(count * shape.rows(), shape.columns())))
        : Optional.empty();
  }

  private record Space(DMatrixRMaj point, UnaryOperator<DMatrixRMaj> projection)
      implements TangentSpace {
    @Override
    public DMatrixRMaj project(DMatrixRMaj ambient) {
      return projection.apply(ambient);
    }

    @Override
    public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
      return Optional.of((u, product) -> project(product));
    }

    /** The origin has no size of its own, and a step of length 0 would never leave it. */
    @Override
    public double scale() {
      double norm = Matrices.norm(point);
      return norm == 0 ? 1 : norm;
    }
  }

  /** Provides {@code symmetric}. */
  public static final class Symmetric extends ManifoldProvider {
    public Symmetric() {
      super("symmetric", "Symmetric n x n matrices", Sizes.SIZE);
    }

    @Override
    public Manifold create(Context context) {
      int n = context.get(Sizes.SIZE);
      return new Subspace(
          Shapes.checked(n, n, context, Sizes.SIZE), n * (n + 1L) / 2, Matrices::sym);
    }
  }

  /** Provides {@code skew-symmetric}. */
  public static final class Skew extends ManifoldProvider {
    public Skew() {
      super("skew-symmetric", "Skew-symmetric n x n matrices", Sizes.SIZE);
    }

    @Override
    public Manifold create(Context context) {
      int n = context.get(Sizes.SIZE);
      return new Subspace(
          Shapes.checked(n, n, context, Sizes.SIZE),
          n * (n - 1L) / 2,
          z -> Matrices.combine(0.5, z, -0.5, CommonOps_DDRM.transpose(z, null)));
    }
  }

  /** Provides {@code complex-euclidean}. */
  public static final class Complex extends ManifoldProvider {
    public Complex() {
      super(
          "complex-euclidean",
          "All complex matrices of one shape",
          Sizes.ROWS,
          Sizes.COLUMNS.orElse(1));
    }

    @Override
    public Manifold create(Context context) {
      return all(
          Field.complex(context)
              .shape(context.get(Sizes.ROWS), context.get(Sizes.COLUMNS), context, Sizes.ROWS));
    }
  }
}
