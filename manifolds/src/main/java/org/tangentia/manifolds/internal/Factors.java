package org.tangentia.manifolds.internal;

import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Context;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.ManifoldProvider;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/**
 * Positive semidefinite matrices YYᴴ of rank k, each as a factor Y from the manifold {@code total}.
 * Y and YQ are one point for a unitary Q, so tangent vectors are orthogonal to all YΩ with skew Ω.
 */
record Factors(Field field, Manifold total) implements Manifold {
  @Override
  public Shape shape() {
    return total.shape();
  }

  @Override
  public long dimension() {
    long k = shape().columns() / field.width();
    return total.dimension() - (field.width() * k * k - field.hermitianDimension(k));
  }

  @Override
  public TangentSpace at(DMatrixRMaj y) {
    TangentSpace whole = total.at(y);
    return new TangentSpace() {
      private @Nullable Spectrum gram;

      @Override
      public DMatrixRMaj point() {
        return y;
      }

      @Override
      public DMatrixRMaj project(DMatrixRMaj ambient) {
        return horizontal(whole.project(ambient));
      }

      /** Returns Z − YΩ, where YᴴYΩ + ΩYᴴY = YᴴZ − ZᴴY. */
      private DMatrixRMaj horizontal(DMatrixRMaj z) {
        if (gram == null) {
          gram = field.spectrum(field.adjointTimes(y, y));
        }
        DMatrixRMaj overlap = field.adjointTimes(y, z);
        return field.less(
            z, y, gram.lyapunov(Matrices.combine(2, overlap, -2, field.hermitian(overlap))));
      }

      @Override
      public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
        return whole
            .hessian(euclideanGradient)
            .map(convert -> (u, product) -> horizontal(convert.apply(u, product)));
      }
    };
  }

  @Override
  public Retraction retraction() {
    return total.retraction();
  }

  @Override
  public DMatrixRMaj randomPoint(RandomGenerator random) {
    return total.randomPoint(random);
  }

  /** A factor of lower rank is admitted, since minima often lie there. */
  @Override
  public double error(DMatrixRMaj y) {
    return total.error(y);
  }

  @Override
  public DMatrixRMaj projectPoint(DMatrixRMaj y) {
    return total.projectPoint(y);
  }

  @Override
  public String defect(DMatrixRMaj y) {
    return total.defect(y);
  }

  /** Where any Y is a factor, geodesics are straight lines to the nearest factor of their end. */
  @Override
  public Optional<Geodesics> geodesics() {
    return total instanceof Subspace
        ? Curves.geodesics(
            this,
            (y, u) -> Matrices.add(y, 1, u),
            (y, z) ->
                Matrices.add(field.times(z, field.unitaryFactor(field.adjointTimes(z, y))), -1, y))
        : Optional.empty();
  }

  private static Shape shape(Field field, Context context) {
    return field.shape(
        context.get(Sizes.SIZE),
        Sizes.atMost(Sizes.RANK, Sizes.SIZE, context),
        context,
        Sizes.SIZE);
  }

  /** Provides {@code psd-fixed-rank}. */
  public static final class Real extends ManifoldProvider {
    public Real() {
      super(
          "psd-fixed-rank",
          "Positive semidefinite n x n matrices YY' of rank k, as Y",
          Sizes.SIZE,
          Sizes.RANK);
    }

    @Override
    public Manifold create(Context context) {
      return new Factors(Field.real(context), Subspace.all(shape(Field.real(context), context)));
    }
  }

  /** Provides {@code complex-psd-fixed-rank}. */
  public static final class Complex extends ManifoldProvider {
    public Complex() {
      super(
          "complex-psd-fixed-rank",
          "Hermitian positive semidefinite n x n matrices YY* of rank k, as Y",
          Sizes.SIZE,
          Sizes.RANK);
    }

    @Override
    public Manifold create(Context context) {
      return new Factors(
          Field.complex(context), Subspace.all(shape(Field.complex(context), context)));
    }
  }

  /** Provides {@code elliptope}. */
  public static final class Elliptope extends ManifoldProvider {
    public Elliptope() {
      super(
          "elliptope",
          "Correlation n x n matrices YY' of rank k, as Y with unit rows",
          Sizes.SIZE,
          Sizes.RANK);
    }

    @Override
    public Manifold create(Context context) {
      return new Factors(
          Field.real(context),
          Spheres.of(shape(Field.real(context), context), context.get(Sizes.SIZE)));
    }
  }
}
