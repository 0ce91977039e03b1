package org.tangentia.manifolds.internal.lowrank;

import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.manifolds.internal.ClosedFormGeodesics;
import org.tangentia.manifolds.internal.MatrixAlgebra;
import org.tangentia.manifolds.internal.SizeSettings;
import org.tangentia.manifolds.internal.SpectralDecomposition;
import org.tangentia.manifolds.internal.euclidean.LinearSubspace;
import org.tangentia.spi.Context;
import org.tangentia.spi.Geodesics;
import org.tangentia.spi.Manifold;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Retraction;
import org.tangentia.spi.Shape;
import org.tangentia.spi.TangentSpace;

/**
 * The positive semidefinite matrices YYᴴ of rank k, as a quotient manifold whose points are stored
 * as the factor Y. Y and YQ are the same point for a unitary Q. Tangent vectors are horizontal:
 * orthogonal to every YΩ with a skew Ω.
 *
 * <p>See Journée, Bach, Absil and Sepulchre, Low-rank optimization on the cone of positive
 * semidefinite matrices (2010).
 *
 * @param total the total space of the quotient: all factors, or those with unit rows for the
 *     elliptope
 */
record PsdFixedRank(MatrixAlgebra algebra, Manifold total) implements Manifold {
  @Override
  public Shape shape() {
    return total.shape();
  }

  @Override
  public long dimension() {
    long k = shape().columns() / algebra.doublesPerEntry();
    return total.dimension() - (algebra.doublesPerEntry() * k * k - algebra.hermitianDimension(k));
  }

  @Override
  public TangentSpace at(DMatrixRMaj y) {
    TangentSpace totalSpace = total.at(y);
    return new TangentSpace() {
      private @Nullable SpectralDecomposition gram;

      @Override
      public DMatrixRMaj point() {
        return y;
      }

      @Override
      public DMatrixRMaj project(DMatrixRMaj ambient) {
        return horizontal(totalSpace.project(ambient));
      }

      /** Returns the horizontal part Z − YΩ, where YᴴYΩ + ΩYᴴY = YᴴZ − ZᴴY. */
      private DMatrixRMaj horizontal(DMatrixRMaj z) {
        if (gram == null) {
          gram = algebra.eigendecompose(algebra.adjointTimes(y, y));
        }
        DMatrixRMaj overlap = algebra.adjointTimes(y, z);
        return algebra.minusProduct(
            z, y, gram.solveLyapunov(Matrices.combine(2, overlap, -2, algebra.hermitian(overlap))));
      }

      @Override
      public Optional<BinaryOperator<DMatrixRMaj>> hessian(DMatrixRMaj euclideanGradient) {
        return totalSpace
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

  /**
   * If the factors are unconstrained, the geodesic from Y to Z is the straight line to the nearest
   * equivalent factor ZQ, the orthogonal Procrustes solution.
   */
  @Override
  public Optional<Geodesics> geodesics() {
    return total instanceof LinearSubspace
        ? ClosedFormGeodesics.of(
            this,
            (y, u) -> Matrices.add(y, 1, u),
            (y, z) ->
                Matrices.add(
                    algebra.times(z, algebra.unitaryPolarFactor(algebra.adjointTimes(z, y))),
                    -1,
                    y))
        : Optional.empty();
  }

  /** Reads the shape of the factor from the settings. */
  static Shape factorShape(MatrixAlgebra algebra, Context context) {
    return algebra.shape(
        context.get(SizeSettings.SIZE),
        SizeSettings.atMost(SizeSettings.RANK, SizeSettings.SIZE, context),
        context,
        SizeSettings.SIZE);
  }
}
