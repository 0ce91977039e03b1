package org.tangentia.problems.internal.eigen;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Operator;

/** Inverts B − σI for a dense B = sign · A and a σ a little below its lowest eigenvalue. */
final class DenseShiftInvert {
  /** The shift needs only a rough estimate of the lowest eigenvalue, since Cholesky verifies it. */
  private static final int LANCZOS_STEPS = 16;

  /**
   * The inverse of an n × n matrix costs about as much as n/2r products with r columns. This limit
   * on n/r allows it the cost of 64 products.
   */
  private static final int MAX_ROWS_PER_COLUMN = 128;

  /** Forming the inverse needs four more n × n matrices, which take 288 MB at this size. */
  private static final int MAX_ROWS = 3000;

  /**
   * σ lies at least this share of the width of the spectrum below the lowest Ritz value, which
   * keeps B − σI well away from singular.
   */
  private static final double MIN_RELATIVE_MARGIN = 1e-4;

  /** Each failed factorization multiplies the margin by this, so that few are needed. */
  private static final int MARGIN_GROWTH = 4;

  /** A σ this many widths below the spectrum would give little more than a multiple of I. */
  private static final int MAX_RELATIVE_MARGIN = 16;

  /** The diagonal is enlarged by this share, so that rounding does not fail a semidefinite B. */
  private static final double DIAGONAL_SHIFT = 1e-13;

  private DenseShiftInvert() {}

  static boolean isWorthwhile(int rows, int columns) {
    return rows <= Math.min(MAX_ROWS, (long) MAX_ROWS_PER_COLUMN * columns);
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
    double margin = Math.max(0.5 * ritz.residual(0), MIN_RELATIVE_MARGIN * width);
    // If 0 is within that uncertainty, B may be positive definite with eigenvalues far smaller
    // than Lanczos resolves. Then σ = 0 is the better shift, so it is tried first.
    Optional<DMatrixRMaj> factor =
        Math.abs(lowest) < MARGIN_GROWTH * margin ? cholesky(data, a, sign, 0) : Optional.empty();
    for (;
        factor.isEmpty() && margin > 0 && margin <= MAX_RELATIVE_MARGIN * width;
        margin *= MARGIN_GROWTH) {
      factor = cholesky(data, a, sign, lowest - margin);
    }
    return factor.map(
        r -> {
          // The inverse is applied in every iteration. With OpenBLAS it stays off the heap, and one
          // product with it is 2.5 to 4 times as fast as two triangular solves.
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
      shifted.add(i, i, DIAGONAL_SHIFT * Math.abs(a.get(i, i)) - sigma);
    }
    return data.backend().cholesky(shifted);
  }
}
