package org.tangentia.problems.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/** Conversions between the forms of a matrix. */
final class Forms {
  private Forms() {}

  static DMatrixRMaj dense(DMatrix a) {
    if (a instanceof DMatrixSparseCSC sparse) {
      return DConvertMatrixStruct.convert(sparse, (DMatrixRMaj) null);
    }
    return (DMatrixRMaj) a;
  }

  /**
   * Returns the matrix itself if it is dense or stores no zero, and otherwise a copy without the
   * stored zeros.
   */
  static DMatrix withoutStoredZeros(DMatrix matrix) {
    if (!(matrix instanceof DMatrixSparseCSC a)
        || Arrays.stream(a.nz_values, 0, a.nz_length).noneMatch(value -> value == 0)) {
      return matrix;
    }
    DMatrixSparseCSC result = new DMatrixSparseCSC(a.numRows, a.numCols, a.nz_length);
    for (int j = 0; j < a.numCols; j++) {
      for (int p = a.col_idx[j]; p < a.col_idx[j + 1]; p++) {
        if (a.nz_values[p] != 0) {
          result.nz_rows[result.nz_length] = a.nz_rows[p];
          result.nz_values[result.nz_length++] = a.nz_values[p];
        }
      }
      result.col_idx[j + 1] = result.nz_length;
    }
    result.indicesSorted = a.indicesSorted;
    return result;
  }

  /**
   * Returns the nonzero entries of A. The pattern thus follows from the values, and is symmetric if
   * they are, as EJML's {@code isEquals} and the sparse Cholesky factorization require.
   */
  static DMatrixSparseCSC sparse(DMatrix a) {
    return withoutStoredZeros(a) instanceof DMatrixSparseCSC sparse
        ? sparse
        : sorted(DConvertMatrixStruct.convert((DMatrixRMaj) a, (DMatrixSparseCSC) null, 0));
  }

  /** Sums repeated entries. */
  static DMatrixSparseCSC compress(DMatrixSparseTriplet entries) {
    DMatrixSparseCSC a = DConvertMatrixStruct.convert(entries, (DMatrixSparseCSC) null);
    CommonOps_DSCC.duplicatesAdd(a, null);
    return sorted(a);
  }

  static DMatrixSparseCSC sorted(DMatrixSparseCSC a) {
    DMatrixSparseCSC sorted =
        CommonOps_DSCC.transpose(CommonOps_DSCC.transpose(a, null, null), null, null);
    sorted.indicesSorted = true;
    return sorted;
  }

  /** Returns A + βB. */
  static DMatrixSparseCSC add(DMatrixSparseCSC a, double beta, DMatrixSparseCSC b) {
    return sorted(CommonOps_DSCC.add(1, a, beta, b, null, null, null));
  }

  /** Returns the largest sum of a column's absolute values, which bounds the eigenvalues. */
  static double radius(DMatrixSparseCSC a) {
    double radius = 0;
    for (int j = 0; j < a.numCols; j++) {
      double sum = 0;
      for (int p = a.col_idx[j]; p < a.col_idx[j + 1]; p++) {
        sum += Math.abs(a.nz_values[p]);
      }
      radius = Math.max(radius, sum);
    }
    return radius;
  }

  static DMatrixRMaj transpose(DMatrixRMaj a) {
    return CommonOps_DDRM.transpose(a, null);
  }

  static DMatrixRMaj rows(DMatrixRMaj a, int first, int count) {
    return DMatrixRMaj.wrap(
        count,
        a.numCols,
        Arrays.copyOfRange(a.data, first * a.numCols, (first + count) * a.numCols));
  }

  /** Returns the square matrix whose entries end row i. */
  static DMatrixRMaj square(DMatrixRMaj rows, int i, int n) {
    int end = (i + 1) * rows.numCols;
    return DMatrixRMaj.wrap(n, n, Arrays.copyOfRange(rows.data, end - n * n, end));
  }

  static DMatrixRMaj map(DMatrixRMaj a, DoubleUnaryOperator f) {
    DMatrixRMaj result = a.createLike();
    Arrays.setAll(result.data, i -> f.applyAsDouble(a.data[i]));
    return result;
  }

  static List<Double> list(DMatrixRMaj a) {
    return Arrays.stream(a.data, 0, a.getNumElements()).boxed().toList();
  }

  /** Returns the matrix with orthonormal columns that is nearest to A; a rotation, if asked. */
  static DMatrixRMaj orthogonal(DMatrixRMaj a, boolean rotation, Backend backend) {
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
   * Makes the largest entry of each column positive, so that eigenvectors do not depend on the
   * start.
   */
  static DMatrixRMaj signed(DMatrixRMaj vectors) {
    double[] largest = new double[vectors.numCols];
    for (int k = 0; k < vectors.getNumElements(); k++) {
      int j = k % largest.length;
      largest[j] = Math.abs(vectors.data[k]) > Math.abs(largest[j]) ? vectors.data[k] : largest[j];
    }
    return Matrices.scaleColumns(vectors, Arrays.stream(largest).map(Math::signum).toArray());
  }
}
