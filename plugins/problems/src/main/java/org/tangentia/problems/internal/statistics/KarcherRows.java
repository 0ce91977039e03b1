package org.tangentia.problems.internal.statistics;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/** Reads the data of a Karcher mean: rows of n² entries, which a weight may precede. */
final class KarcherRows {
  /**
   * A singular matrix that was computed in single precision can have negative eigenvalues of this
   * share of its largest.
   */
  private static final double SINGLE_PRECISION = 1e-6;

  /** What keeps a matrix out of a mean. */
  enum Defect {
    NONE,
    SINGULAR,
    NOT_DEFINITE
  }

  private KarcherRows() {}

  static double weight(DMatrixRMaj rows, int i) {
    int n = SymmetricStack.order(rows.numCols);
    return rows.numCols > n * n ? rows.get(i, 0) : 1;
  }

  /** Returns (1 − s)A + s(tr A/n)I, for the symmetric part A of matrix i and the shrinkage s. */
  static DMatrixRMaj matrix(DMatrixRMaj rows, int i, double shrinkage) {
    int n = SymmetricStack.order(rows.numCols);
    DMatrixRMaj a = Matrices.sym(SymmetricStack.matrix(rows, i, n));
    return shrinkage == 0
        ? a
        : Matrices.combine(
            1 - shrinkage, a, shrinkage * CommonOps_DDRM.trace(a) / n, CommonOps_DDRM.identity(n));
  }

  /**
   * A symmetric matrix is singular to rounding if, scaled to a unit diagonal, it has an eigenvalue
   * below 4nε. Rounding its entries moves an eigenvalue by up to nε, and a factorization does so
   * again. The units of the variables do not matter to this test.
   */
  static Defect defect(DMatrixRMaj a, Backend backend) {
    int n = a.numRows;
    DMatrixRMaj lowered = a.copy();
    for (int i = 0; i < n; i++) {
      lowered.set(i, i, (1 - 4 * n * Math.ulp(1.0)) * a.get(i, i));
    }
    if (backend.cholesky(lowered).isPresent()) {
      return Defect.NONE;
    }
    DMatrixRMaj values = backend.eigenvalues(a);
    return values.get(0) > -SINGLE_PRECISION * values.get(n - 1)
        ? Defect.SINGULAR
        : Defect.NOT_DEFINITE;
  }

  /** As {@link #defect}, for an engine's row, whose weight and symmetry are not yet checked. */
  static Defect defectOfRow(DMatrixRMaj rows, int i, double shrinkage, Backend backend) {
    int n = SymmetricStack.order(rows.numCols);
    DMatrixRMaj entries = DMatrixRMaj.wrap(1, n * n, SymmetricStack.matrix(rows, i, n).data);
    return weight(rows, i) >= 0 && SymmetricStack.asymmetry(entries).isEmpty()
        ? defect(matrix(rows, i, shrinkage), backend)
        : Defect.NOT_DEFINITE;
  }
}
