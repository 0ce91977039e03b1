package org.tangentia.problems.internal.matrix;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/** Normal forms of matrices whose columns are a basis. */
public final class NormalForms {
  private NormalForms() {}

  /**
   * Returns the matrix with orthonormal columns that is nearest to A = UΣVᵀ: the polar factor UVᵀ.
   *
   * @param rotation whether the determinant must be 1, for which the last column of U may be
   *     negated
   */
  public static DMatrixRMaj nearestOrthonormal(DMatrixRMaj a, boolean rotation, Backend backend) {
    Backend.Svd svd = backend.svd(a);
    DMatrixRMaj q = backend.multiplyTransposeB(svd.u(), svd.v());
    if (!rotation || backend.determinant(q).sign() > 0) {
      return q;
    }
    double[] signs = new double[a.numCols];
    Arrays.setAll(signs, j -> j == signs.length - 1 ? -1 : 1);
    return backend.multiplyTransposeB(Matrices.scaleColumns(svd.u(), signs), svd.v());
  }

  /**
   * Negates each column whose entry of largest magnitude is negative. An eigenvector is defined up
   * to its sign, which would otherwise depend on the starting point.
   */
  public static DMatrixRMaj normalizeSigns(DMatrixRMaj vectors) {
    double[] largest = new double[vectors.numCols];
    for (int k = 0; k < vectors.getNumElements(); k++) {
      int j = k % largest.length;
      largest[j] = Math.abs(vectors.data[k]) > Math.abs(largest[j]) ? vectors.data[k] : largest[j];
    }
    return Matrices.scaleColumns(vectors, Arrays.stream(largest).map(Math::signum).toArray());
  }
}
