package org.tangentia.problems.internal.matrix;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.ops.DConvertMatrixStruct;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/** Conversions, slices and entrywise operations of dense matrices. No argument is modified. */
public final class DenseMatrices {
  private DenseMatrices() {}

  /** Returns A itself if it is dense, and otherwise a dense copy. */
  public static DMatrixRMaj dense(DMatrix a) {
    if (a instanceof DMatrixSparseCSC sparse) {
      return DConvertMatrixStruct.convert(sparse, (DMatrixRMaj) null);
    }
    return (DMatrixRMaj) a;
  }

  public static DMatrixRMaj transpose(DMatrixRMaj a) {
    return CommonOps_DDRM.transpose(a, null);
  }

  /** Returns a copy of {@code count} consecutive rows. */
  public static DMatrixRMaj rows(DMatrixRMaj a, int first, int count) {
    return DMatrixRMaj.wrap(
        count,
        a.numCols,
        Arrays.copyOfRange(a.data, first * a.numCols, (first + count) * a.numCols));
  }

  /** Returns f of each entry. */
  public static DMatrixRMaj map(DMatrixRMaj a, DoubleUnaryOperator f) {
    DMatrixRMaj result = a.createLike();
    Arrays.setAll(result.data, i -> f.applyAsDouble(a.data[i]));
    return result;
  }

  /** Returns A with the given row subtracted from each of its rows. */
  public static DMatrixRMaj subtractRow(DMatrixRMaj a, DMatrixRMaj row) {
    DMatrixRMaj result = a.createLike();
    for (int first = 0; first < result.data.length; first += a.numCols) {
      for (int j = 0; j < a.numCols; j++) {
        result.data[first + j] = a.data[first + j] - row.data[j];
      }
    }
    return result;
  }

  /** Returns R⁻ᵀAR⁻¹ for an upper triangular R and a symmetric A. */
  public static DMatrixRMaj whiten(DMatrixRMaj r, DMatrixRMaj a, Backend backend) {
    DMatrixRMaj half = backend.solveUpperTransposed(r, a);
    return Matrices.sym(backend.solveUpperTransposed(r, CommonOps_DDRM.transpose(half, null)));
  }
}
