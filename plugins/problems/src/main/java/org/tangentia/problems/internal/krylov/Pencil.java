package org.tangentia.problems.internal.krylov;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.tangentia.linalg.SparseCholesky;
import org.tangentia.problems.internal.matrix.SparseMatrices;
import org.tangentia.spi.Backend;

/**
 * The sparse symmetric matrices of Av = λBv.
 *
 * @param mass the positive semidefinite B, unless it is the identity
 */
public record Pencil(DMatrixSparseCSC matrix, Optional<DMatrixSparseCSC> mass, Backend backend) {
  /** Returns the pencil whose A is sign times the given matrix. */
  public static Pencil of(DMatrix matrix, double sign, Optional<DMatrix> mass, Backend backend) {
    DMatrixSparseCSC a = SparseMatrices.nonzeros(matrix);
    if (sign < 0) {
      a = a.copy();
      CommonOps_DSCC.scale(sign, a, a);
    }
    return new Pencil(a, mass.map(SparseMatrices::nonzeros), backend);
  }

  DMatrixSparseCSC pattern() {
    return mass.map(b -> SparseMatrices.add(matrix, 1, b)).orElse(matrix);
  }

  /** Returns the inverse of A − σB, if that is positive definite. */
  Optional<UnaryOperator<DMatrixRMaj>> invert(SparseCholesky pattern, double shift) {
    return mass.isPresent()
        ? pattern.invert(SparseMatrices.add(matrix, -shift, mass.get()), 0, backend)
        : pattern.invert(matrix, -shift, backend);
  }

  /** Returns BX, which is X itself for the identity. */
  DMatrixRMaj timesMass(DMatrixRMaj x) {
    return mass.map(b -> CommonOps_DSCC.multTransA(b, x, null, null)).orElse(x);
  }

  /** An estimate of the largest eigenvalue in magnitude. */
  double scale() {
    return SparseMatrices.oneNorm(matrix) / mass.map(SparseMatrices::oneNorm).orElse(1.0);
  }

  /** The least |Aᵢᵢ| / Bᵢᵢ that is positive and finite. */
  OptionalDouble leastDiagonalRatio() {
    return IntStream.range(0, matrix.numRows)
        .mapToDouble(
            i -> Math.abs(matrix.get(i, i)) / (mass.isPresent() ? mass.get().get(i, i) : 1))
        .filter(ratio -> ratio > 0 && Double.isFinite(ratio))
        .min();
  }

  /** Gershgorin's lower bound on the eigenvalues of A. */
  double lowerBound() {
    return -upperBound(-1);
  }

  /** Gershgorin's upper bound on the eigenvalues of sign · A. */
  double upperBound(double sign) {
    double bound = Double.NEGATIVE_INFINITY;
    for (int j = 0; j < matrix.numCols; j++) {
      double sum = 0;
      for (int p = matrix.col_idx[j]; p < matrix.col_idx[j + 1]; p++) {
        sum += matrix.nz_rows[p] == j ? sign * matrix.nz_values[p] : Math.abs(matrix.nz_values[p]);
      }
      bound = Math.max(bound, sum);
    }
    return bound;
  }
}
