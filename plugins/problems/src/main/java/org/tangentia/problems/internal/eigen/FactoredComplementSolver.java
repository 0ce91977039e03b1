package org.tangentia.problems.internal.eigen;

import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/**
 * Approximates (B − λⱼI)⁻¹ by one K⁻¹ for all columns, where K ≈ B − σI for a shift σ below the
 * eigenvalues of B. K⁻¹ is applied between two projections onto the complement of span X.
 *
 * @param solve returns K⁻¹U diag(factors), and may overwrite U
 */
record FactoredComplementSolver(
    BiFunction<DMatrixRMaj, double[], DMatrixRMaj> solve, Backend backend)
    implements ComplementSolver {
  @Override
  public UnaryOperator<DMatrixRMaj> at(RitzEstimates estimates) {
    DMatrixRMaj x = estimates.x;
    double[] factors = new double[x.numCols];
    Arrays.setAll(factors, j -> 1 / (2 * estimates.weights[j]));
    return u -> {
      DMatrixRMaj overlap = backend.multiplyTransposeA(x, u);
      DMatrixRMaj outside = solve.apply(backend.multiplyAdd(-1, x, overlap, u), factors);
      DMatrixRMaj coefficients = Matrices.scale(-1, backend.multiplyTransposeA(x, outside));
      estimates.addInSpanPart(overlap, coefficients);
      return backend.multiplyAdd(1, x, coefficients, outside);
    };
  }
}
