package org.tangentia.problems.internal.eigen;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Operator;

/** Inverts B − σI for a dense B = sign · A and a σ a little below its lowest eigenvalue. */
final class ShiftInvert {
  private static final int LANCZOS_STEPS = 16;

  /** The inverse costs about as much as n/2r products with r columns, and may cost 64 of them. */
  private static final int MOST_ROWS_PER_COLUMN = 128;

  /** It needs four more matrices of this size for a moment. */
  private static final int MOST_ROWS = 3000;

  private ShiftInvert() {}

  static boolean repays(int rows, int columns) {
    return rows <= Math.min(MOST_ROWS, (long) MOST_ROWS_PER_COLUMN * columns);
  }

  /** Returns nothing if B is a multiple of the identity, or overflows. */
  static Optional<ComplementSolver> of(PreparedMatrix data, double sign) {
    DMatrixRMaj a =
        data.matrix() instanceof DMatrixRMaj dense ? dense : new DMatrixRMaj(data.matrix());
    RitzPairs ritz =
        new RitzPairs(data.operator(), sign, a.numRows, Math.min(a.numRows, LANCZOS_STEPS));
    double lowest = ritz.values[0];
    double width = ritz.values[ritz.values.length - 1] - lowest;
    // A Ritz value is within its residual of an eigenvalue, but a lower one may have been missed.
    double margin = Math.max(0.5 * ritz.residual(0), 1e-4 * width);
    // Where that doubt reaches 0, B may be definite with eigenvalues far below what Lanczos
    // resolves.
    Optional<DMatrixRMaj> factor =
        Math.abs(lowest) < 4 * margin ? cholesky(data, a, sign, 0) : Optional.empty();
    for (; factor.isEmpty() && margin > 0 && margin <= 16 * width; margin *= 4) {
      factor = cholesky(data, a, sign, lowest - margin);
    }
    return factor.map(
        r -> {
          DMatrixRMaj w = data.backend().invertUpper(r);
          Operator inverse =
              data.context().operator(data.backend().gram(CommonOps_DDRM.transpose(w, null)), true);
          return new FactoredComplementSolver(
              (u, factors) -> Matrices.scaleColumns(inverse.apply(u), factors), data.backend());
        });
  }

  private static Optional<DMatrixRMaj> cholesky(
      PreparedMatrix data, DMatrixRMaj a, double sign, double sigma) {
    DMatrixRMaj shifted = Matrices.scale(sign, a);
    for (int i = 0; i < a.numRows; i++) {
      shifted.add(i, i, 1e-13 * Math.abs(a.get(i, i)) - sigma);
    }
    return data.backend().cholesky(shifted);
  }
}
