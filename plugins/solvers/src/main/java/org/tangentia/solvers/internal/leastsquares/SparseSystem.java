package org.tangentia.solvers.internal.leastsquares;

import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.tangentia.linalg.SparseCholesky;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/** Solves for each damping by a sparse Cholesky factorization of JᵀJ + μI. */
record SparseSystem(
    DMatrixSparseCSC transposed, DMatrixSparseCSC normal, SparseCholesky ordering, Backend backend)
    implements DampedSystem {
  /** JᵀJ has errors of some ε of its diagonal, so a smaller damping could leave it indefinite. */
  private static final double LEAST_SHARE = 1e-14;

  /**
   * Forming JᵀJ may take so many operations for each entry of J. A denser row makes it too dense.
   */
  private static final double MOST_WORK_PER_ENTRY = 500;

  /** Returns nothing if JᵀJ or its factor would be too large. */
  static Optional<DampedSystem> of(DMatrixSparseCSC jacobian, Backend backend) {
    DMatrixSparseCSC transposed = CommonOps_DSCC.transpose(jacobian, null, null);
    double work =
        IntStream.range(0, transposed.numCols)
            .mapToDouble(row -> Math.pow(transposed.col_idx[row + 1] - transposed.col_idx[row], 2))
            .sum();
    if (work > MOST_WORK_PER_ENTRY * jacobian.nz_length) {
      return Optional.empty();
    }
    DMatrixSparseCSC normal = CommonOps_DSCC.mult(transposed, jacobian, null);
    normal.sortIndices(null);
    return SparseCholesky.forPattern(normal)
        .map(ordering -> new SparseSystem(transposed, normal, ordering, backend));
  }

  @Override
  public double leastDamping() {
    return LEAST_SHARE * CommonOps_DSCC.elementMaxAbs(normal);
  }

  @Override
  public Optional<Factored> factor(double damping) {
    return ordering
        .invert(normal, damping, backend)
        .map(
            inverse ->
                new Factored() {
                  @Override
                  public DMatrixRMaj step(DMatrixRMaj r) {
                    return inverse.apply(
                        Matrices.scale(-1, CommonOps_DSCC.mult(transposed, r, null)));
                  }

                  @Override
                  public DMatrixRMaj solve(DMatrixRMaj b) {
                    return inverse.apply(b);
                  }
                });
  }
}
