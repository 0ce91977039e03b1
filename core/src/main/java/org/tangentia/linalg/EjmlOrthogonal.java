package org.tangentia.linalg;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.decomposition.eig.SymmetricQRAlgorithmDecomposition_DDRM;
import org.ejml.dense.row.decomposition.qr.QRDecompositionHouseholderColumn_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;
import org.tangentia.spi.Shape;

/**
 * The decompositions with orthogonal factors. EJML's iterations square their entries, so they run
 * on a copy whose largest entry is near 1.
 */
final class EjmlOrthogonal {
  private EjmlOrthogonal() {}

  static Backend.Qr qr(DMatrixRMaj a) {
    String operation = "the QR decomposition";
    int n = a.numCols;
    if (a.numRows < n) {
      throw new IllegalArgumentException(
          operation + " needs at least as many rows as columns, not " + Shape.of(a));
    }
    Operands.finite(operation, a);
    if (n == 0) {
      return new Backend.Qr(a.createLike(), new DMatrixRMaj(0, 0));
    }
    var qr = new QRDecompositionHouseholderColumn_DDRM();
    // False means only that a column was already zero; its reflector is then the identity.
    boolean unused = qr.decompose(a);
    DMatrixRMaj q = qr.getQ(null, true);
    DMatrixRMaj r = qr.getR(null, true);
    double[] signs = new double[n];
    for (int i = 0; i < n; i++) {
      signs[i] = r.get(i, i) < 0 ? -1 : 1;
      for (int j = i; j < n; j++) {
        r.data[i * n + j] *= signs[i];
      }
    }
    return new Backend.Qr(Matrices.scaleColumns(q, signs), Operands.representable(operation, r));
  }

  /** Without {@code vectors}, the result's matrix of eigenvectors has no rows. */
  static Backend.Eigen eigen(DMatrixRMaj a, boolean vectors) {
    String operation = "the eigendecomposition";
    Operands.square(operation, a);
    Operands.finite(operation, a);
    int n = a.numRows;
    DMatrixRMaj values = new DMatrixRMaj(n, 1);
    DMatrixRMaj v = new DMatrixRMaj(vectors ? n : 0, n);
    if (n == 0) {
      return new Backend.Eigen(values, v);
    }
    int exponent = Operands.exponent(a);
    var eigen =
        new SymmetricQRAlgorithmDecomposition_DDRM(
            DecompositionFactory_DDRM.tridiagonal(n), vectors);
    if (vectors) {
      eigen.setComputeVectorsWithValues(true);
    }
    if (!eigen.decompose(Operands.shift(a, -exponent))) {
      throw new NumericalException(operation + " did not converge");
    }
    Integer[] order = new Integer[n];
    Arrays.setAll(order, i -> i);
    Arrays.sort(order, Comparator.comparingDouble(i -> eigen.getEigenvalue(i).real));
    for (int j = 0; j < n; j++) {
      values.data[j] = Math.scalb(eigen.getEigenvalue(order[j]).real, exponent);
      if (vectors) {
        CommonOps_DDRM.insert(Objects.requireNonNull(eigen.getEigenVector(order[j])), v, 0, j);
      }
    }
    return new Backend.Eigen(Operands.representable(operation, values), v);
  }

  static Backend.Svd svd(DMatrixRMaj a) {
    String operation = "the singular value decomposition";
    Operands.finite(operation, a);
    if (Operands.isEmpty(a)) {
      return new Backend.Svd(
          new DMatrixRMaj(a.numRows, 0), new DMatrixRMaj(0, 1), new DMatrixRMaj(a.numCols, 0));
    }
    int exponent = Operands.exponent(a);
    var svd = DecompositionFactory_DDRM.svd(a.numRows, a.numCols, true, true, true);
    if (!svd.decompose(Operands.shift(a, -exponent))) {
      throw new NumericalException(operation + " did not converge");
    }
    DMatrixRMaj u = svd.getU(null, false);
    DMatrixRMaj v = svd.getV(null, false);
    int count = svd.numberOfSingularValues();
    double[] values = Arrays.copyOf(svd.getSingularValues(), count);
    SingularOps_DDRM.descendingOrder(u, false, values, count, v, false);
    DMatrixRMaj column = Operands.shift(DMatrixRMaj.wrap(count, 1, values), exponent);
    return new Backend.Svd(u, Operands.representable(operation, column), v);
  }
}
