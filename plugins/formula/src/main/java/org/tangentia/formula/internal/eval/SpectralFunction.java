package org.tangentia.formula.internal.eval;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.formula.internal.graph.ScalarFunction;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;

/**
 * A function of a symmetric matrix, f(VΛVᵀ) = Vf(Λ)Vᵀ, and its derivatives by the divided
 * differences of Daleckii and Krein. Each method takes eigendecompositions as {@link #decompose}
 * packs them.
 */
record SpectralFunction(ScalarFunction f, Backend backend) {
  /** Returns the eigenvalues as a row, above the matrix of eigenvectors. */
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

  private DMatrixRMaj toEigenbases(DMatrixRMaj left, DMatrixRMaj e, DMatrixRMaj right) {
    return backend.multiplyTransposeA(vectors(left), backend.multiply(e, vectors(right)));
  }

  private DMatrixRMaj fromEigenbases(DMatrixRMaj left, DMatrixRMaj e, DMatrixRMaj right) {
    return backend.multiplyTransposeB(backend.multiply(vectors(left), e), vectors(right));
  }

  private DMatrixRMaj dividedDifferences(DMatrixRMaj left, DMatrixRMaj right) {
    int n = left.numCols;
    return MatrixOps.tabulate(
        new Shape(n, n), k -> f.dividedDifference(left.data[k / n], right.data[k % n]));
  }

  /**
   * Returns f(A + E) − f(A), given the decompositions of A and A + E. Given that of A twice, it
   * returns the derivative along E.
   */
  DMatrixRMaj firstDifference(DMatrixRMaj from, DMatrixRMaj to, DMatrixRMaj e) {
    return fromEigenbases(
        from,
        CommonOps_DDRM.elementMult(dividedDifferences(from, to), toEigenbases(from, e, to), null),
        to);
  }

  /**
   * Returns the second derivative along E and G. In the eigenbasis, its entry (i, j) is Σₖ f[λᵢ,
   * λₖ, λⱼ](EᵢₖGₖⱼ + GᵢₖEₖⱼ).
   */
  DMatrixRMaj secondDerivative(DMatrixRMaj eigen, DMatrixRMaj directionE, DMatrixRMaj directionG) {
    int n = eigen.numCols;
    DMatrixRMaj e = toEigenbases(eigen, directionE, eigen);
    DMatrixRMaj g = toEigenbases(eigen, directionG, eigen);
    DMatrixRMaj first = dividedDifferences(eigen, eigen);
    return fromEigenbases(
        eigen,
        MatrixOps.tabulate(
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
