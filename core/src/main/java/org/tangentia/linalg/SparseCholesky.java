package org.tangentia.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.tangentia.spi.Backend;

/**
 * Cholesky's method for sparse symmetric matrices of one pattern, in an order that keeps the factor
 * sparse. EJML's has no such order. Instances are immutable and thread-safe.
 */
public final class SparseCholesky {
  private final int[] place;
  private final List<MinimumDegree.Supernode> supernodes;

  private SparseCholesky(MinimumDegree order) {
    place = order.place;
    supernodes = List.copyOf(order.supernodes);
  }

  /**
   * Prepares for matrices with the entries of A and Aᵀ, or fewer, off the diagonal.
   *
   * @param a only its pattern is read, which need not be symmetric: a symmetric matrix may store
   *     zeros in one triangle only
   * @return nothing if the factor would need more than half of the heap
   */
  public static Optional<SparseCholesky> forPattern(DMatrixSparseCSC a) {
    Operands.square("a Cholesky factor", a);
    return MinimumDegree.of(
            hasSortedSymmetricPattern(a) ? a : symmetricPattern(a),
            Runtime.getRuntime().maxMemory() / 2)
        .map(SparseCholesky::new);
  }

  /**
   * Reading the columns in order must meet the entries of each row in the order of its own column.
   */
  private static boolean hasSortedSymmetricPattern(DMatrixSparseCSC a) {
    int[] next = Arrays.copyOf(a.col_idx, a.numCols);
    for (int j = 0; j < a.numCols; j++) {
      for (int p = a.col_idx[j]; p < a.col_idx[j + 1]; p++) {
        int i = a.nz_rows[p];
        if (next[i] == a.col_idx[i + 1] || a.nz_rows[next[i]++] != j) {
          return false;
        }
      }
    }
    return true;
  }

  /** The sum keeps entries that cancel, and transposing it sorts its indices. */
  private static DMatrixSparseCSC symmetricPattern(DMatrixSparseCSC a) {
    return CommonOps_DSCC.transpose(
        CommonOps_DSCC.add(1, a, 1, CommonOps_DSCC.transpose(a, null, null), null, null, null),
        null,
        null);
  }

  /** Returns the place of a row and column in the order of elimination. */
  public int place(int index) {
    return place[index];
  }

  /**
   * Returns B ↦ (A + shift · I)⁻¹B, or nothing if that matrix is not positive definite. Of each
   * column of A, only the diagonal and the rows with a later {@link #place} are read.
   */
  public Optional<UnaryOperator<DMatrixRMaj>> invert(
      DMatrixSparseCSC a, double shift, Backend backend) {
    SupernodalFactor factor = new SupernodalFactor(place, supernodes, backend);
    return factor.compute(a, shift) ? Optional.of(factor::solve) : Optional.empty();
  }
}
