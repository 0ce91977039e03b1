package org.tangentia.problems.internal.determinant;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/**
 * The determinant at any square X. Its derivatives come from X = UΣVᵀ and divide by nothing, so
 * they hold at a singular X too: C = ±U diag(∏ₖ≠ᵢ σₖ) Vᵀ, with the sign of det U · det V.
 */
final class SvdDeterminant implements FactoredDeterminant {
  /** An index that leaves out no singular value. */
  private static final int NONE = -1;

  private final DMatrixRMaj x;
  private final Backend backend;
  private final Backend.Determinant determinant;
  private @Nullable Decomposition decomposition;
  private @Nullable DMatrixRMaj cofactors;

  SvdDeterminant(DMatrixRMaj x, Backend backend) {
    this.x = x;
    this.backend = backend;
    this.determinant =
        Matrices.isFinite(x) ? backend.determinant(x) : new Backend.Determinant(1, Double.NaN);
  }

  @Override
  public Backend.Determinant determinant() {
    return determinant;
  }

  @Override
  public DMatrixRMaj cofactors() {
    if (cofactors == null) {
      Decomposition f = decomposition();
      double[] minors = new double[x.numRows];
      Arrays.setAll(minors, i -> f.productWithout(i, NONE));
      cofactors = backend.multiplyTransposeB(Matrices.scaleColumns(f.u(), minors), f.v());
    }
    return cofactors;
  }

  /**
   * With W = UᵀEV, the second-order part of det(Σ + W) is the sum of (wᵢᵢwⱼⱼ − wᵢⱼwⱼᵢ) ∏ₖ≠ᵢ,ⱼ σₖ.
   */
  @Override
  public DMatrixRMaj cofactorDerivative(DMatrixRMaj e) {
    Decomposition f = decomposition();
    DMatrixRMaj w = backend.multiplyTransposeA(f.u(), backend.multiply(e, f.v()));
    DMatrixRMaj d = w.createLike();
    for (int i = 0; i < x.numRows; i++) {
      for (int j = 0; j < i; j++) {
        double minor = f.productWithout(i, j);
        d.add(i, i, minor * w.get(j, j));
        d.add(j, j, minor * w.get(i, i));
        d.set(i, j, -minor * w.get(j, i));
        d.set(j, i, -minor * w.get(i, j));
      }
    }
    return backend.multiplyTransposeB(backend.multiply(f.u(), d), f.v());
  }

  private Decomposition decomposition() {
    if (decomposition == null) {
      Backend.Svd svd = backend.svd(x);
      int sign = backend.determinant(svd.u()).sign() * backend.determinant(svd.v()).sign();
      int rank = 0;
      double logProduct = 0;
      while (rank < x.numRows && svd.values().get(rank) > 0) {
        logProduct += Math.log(svd.values().get(rank++));
      }
      decomposition = new Decomposition(svd.u(), svd.values(), svd.v(), sign, rank, logProduct);
    }
    return decomposition;
  }

  /**
   * The first {@code rank} singular values are not 0, and {@code logProduct} is the sum of their
   * logarithms.
   */
  private record Decomposition(
      DMatrixRMaj u, DMatrixRMaj values, DMatrixRMaj v, int sign, int rank, double logProduct) {
    /**
     * Returns det U · det V times all singular values but the ith and the jth, which may be NONE.
     */
    double productWithout(int i, int j) {
      int zerosLeft = u.numRows - rank - (i >= rank ? 1 : 0) - (j >= rank ? 1 : 0);
      return zerosLeft > 0 ? 0 : sign * Math.exp(logProduct - log(i) - log(j));
    }

    private double log(int i) {
      return i == NONE || i >= rank ? 0 : Math.log(values.get(i));
    }
  }
}
