package org.tangentia.linalg;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.lu.LUDecompositionAlt_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.dense.row.linsol.lu.LinearSolverLu_DDRM;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.NumericalException;

/** The operations that rest on triangular factors. */
final class EjmlElimination {
  private EjmlElimination() {}

  static Optional<DMatrixRMaj> cholesky(DMatrixRMaj a) {
    Operands.square("the Cholesky decomposition", a);
    Operands.finite("the Cholesky decomposition", a);
    var cholesky = DecompositionFactory_DDRM.chol(a.numRows, false);
    if (!cholesky.decompose(a.copy())) {
      return Optional.empty();
    }
    // Entries of R are at most √Aⱼⱼ for a positive definite A, so an overflow refutes that too.
    return Optional.of(cholesky.getT(a.createLike())).filter(Matrices::isFinite);
  }

  static DMatrixRMaj invertUpper(DMatrixRMaj r) {
    String operation = "the triangular inverse";
    Operands.square(operation, r);
    Operands.finite(operation, r);
    nonsingular(operation, r);
    DMatrixRMaj lower = CommonOps_DDRM.transpose(r, r.createLike());
    DMatrixRMaj inverse = r.createLike();
    TriangularSolver_DDRM.invertLower(lower.data, inverse.data, r.numRows);
    CommonOps_DDRM.transpose(inverse);
    return Operands.representable(operation, inverse);
  }

  static DMatrixRMaj solve(DMatrixRMaj a, DMatrixRMaj b) {
    String operation = "the linear solve";
    Operands.square(operation, a);
    Operands.fit(a.numRows == b.numRows, "inv(A) B", a, b);
    Operands.finite(operation, a);
    Operands.finite(operation, b);
    int exponent = pivotExponent(a);
    var lu = new LUDecompositionAlt_DDRM();
    var solver = new LinearSolverLu_DDRM(lu);
    if (!solver.setA(Operands.shift(a, -exponent))) {
      throw new NumericalException(operation + " failed");
    }
    nonsingular(operation, Operands.representable(operation, lu.getLU()));
    DMatrixRMaj x = b.createLike();
    solver.solve(Operands.shift(b, -exponent), x);
    return Operands.representable(operation, x);
  }

  static Backend.Determinant determinant(DMatrixRMaj a) {
    String operation = "the determinant";
    Operands.square(operation, a);
    Operands.finite(operation, a);
    int n = a.numRows;
    int exponent = pivotExponent(a);
    var lu = new LUDecompositionAlt_DDRM();
    if (!lu.decompose(Operands.shift(a, -exponent))) {
      throw new NumericalException(operation + " failed");
    }
    DMatrixRMaj factors = Operands.representable(operation, lu.getLU());
    int[] swaps = lu.getIndx();
    int sign = 1;
    double logAbs = Math.log(2) * exponent * n;
    for (int i = 0; i < n; i++) {
      double pivot = factors.get(i, i);
      if (pivot == 0) {
        return new Backend.Determinant(0, Double.NEGATIVE_INFINITY);
      }
      if ((pivot < 0) != (swaps[i] != i)) {
        sign = -sign;
      }
      logAbs += Math.log(Math.abs(pivot));
    }
    return new Backend.Determinant(sign, logAbs);
  }

  /**
   * Elimination squares nothing, so it needs scaling only at the ends of the range. Scaling down
   * any further would flush the small entry of diag(1e200, 1e-200) to zero.
   */
  private static int pivotExponent(DMatrixRMaj a) {
    int exponent = Operands.exponent(a);
    return exponent < -900 ? exponent : Math.max(0, exponent - 960);
  }

  private static void nonsingular(String operation, DMatrixRMaj triangular) {
    for (int i = 0; i < triangular.numRows; i++) {
      if (triangular.get(i, i) == 0) {
        throw new NumericalException(operation + " was given a singular matrix");
      }
    }
  }
}
