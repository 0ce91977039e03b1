package org.tangentia.formula.internal.eval;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.formula.internal.graph.ScalarFunction;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;

/**
 * Functions of symmetric matrices and their derivatives, by Daleckii and Krein's divided
 * differences.
 */
record SpectralFunction(ScalarFunction f, Backend backend) {
  static DMatrixRMaj decompose(DMatrixRMaj a, Backend backend) {
    Backend.Eigen eigen = backend.eigen(a);
    return CommonOps_DDRM.concatRowsMulti(
        CommonOps_DDRM.transpose(eigen.values(), null), eigen.vectors());
  }

  private static DMatrixRMaj vectors(DMatrixRMaj eigen) {
    return CommonOps_DDRM.extract(eigen, 1, eigen.numRows, 0, eigen.numCols);
  }

  DMatrixRMaj value(DMatrixRMaj eigen) {
    DMatrixRMaj v = vectors(eigen);
    return Matrices.sym(
        backend.multiplyTransposeB(
            Matrices.scaleColumns(
                v, Arrays.stream(eigen.data, 0, eigen.numCols).map(f::at).toArray()),
            v));
  }

  private DMatrixRMaj inward(DMatrixRMaj left, DMatrixRMaj e, DMatrixRMaj right) {
    return backend.multiplyTransposeA(vectors(left), backend.multiply(e, vectors(right)));
  }

  private DMatrixRMaj outward(DMatrixRMaj left, DMatrixRMaj e, DMatrixRMaj right) {
    return backend.multiplyTransposeB(backend.multiply(vectors(left), e), vectors(right));
  }

  private DMatrixRMaj differences(DMatrixRMaj left, DMatrixRMaj right) {
    int n = left.numCols;
    return MatrixOps.entries(
        new Shape(n, n), k -> f.dividedDifference(left.data[k / n], right.data[k % n]));
  }

  /**
   * For matrices that differ by E, returns the difference of their values; for one, the derivative
   * along E.
   */
  DMatrixRMaj first(DMatrixRMaj from, DMatrixRMaj to, DMatrixRMaj e) {
    return outward(
        from, CommonOps_DDRM.elementMult(differences(from, to), inward(from, e, to), null), to);
  }

  /** In the eigenbasis, entry (i, j) is Σₖ f[λᵢ, λₖ, λⱼ](EᵢₖGₖⱼ + GᵢₖEₖⱼ). */
  DMatrixRMaj second(DMatrixRMaj eigen, DMatrixRMaj along, DMatrixRMaj across) {
    int n = eigen.numCols;
    DMatrixRMaj e = inward(eigen, along, eigen);
    DMatrixRMaj g = inward(eigen, across, eigen);
    DMatrixRMaj first = differences(eigen, eigen);
    return outward(
        eigen,
        MatrixOps.entries(
            Shape.of(e),
            entry -> {
              int i = entry / n;
              int j = entry % n;
              double sum = 0;
              for (int k = 0; k < n; k++) {
                int low = Math.min(k, Math.min(i, j));
                int high = Math.max(k, Math.max(i, j));
                int middle = i + j + k - low - high;
                sum +=
                    f.dividedDifference(
                            eigen.data[low],
                            eigen.data[middle],
                            eigen.data[high],
                            first.unsafe_get(low, middle),
                            first.unsafe_get(middle, high))
                        * (e.unsafe_get(i, k) * g.unsafe_get(k, j)
                            + g.unsafe_get(i, k) * e.unsafe_get(k, j));
              }
              return sum;
            }),
        eigen);
  }
}
