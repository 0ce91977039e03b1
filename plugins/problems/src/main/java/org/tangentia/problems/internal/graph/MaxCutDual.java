package org.tangentia.problems.internal.graph;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.tangentia.problems.internal.matrix.DenseMatrices;
import org.tangentia.problems.internal.matrix.InnerProducts;
import org.tangentia.problems.internal.matrix.SparseMatrices;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Shape;

/**
 * The dual of the max-cut relaxation at Y. With λᵢ = ⟨yᵢ, (AY)ᵢ⟩ and S = A − diag(λ) ⪰ −εI, no
 * point of any rank has a cost below f(Y) − nε/2.
 */
final class MaxCutDual {
  /**
   * The shift is within a factor 2 of the lowest eigenvalue of S, and rough eigenvectors suffice.
   */
  private static final int INVERSE_ITERATIONS = 20;

  /**
   * A new column along which S is not negative gets this small scale. A column of zeros would have
   * a zero gradient, and could never grow.
   */
  private static final double MIN_COLUMN_SCALE = 1e-3;

  /** The cost falls with the square of the step, so the gain of a shorter one is near rounding. */
  private static final double MIN_STEP = 1e-6;

  private final MaxCut problem;
  private final DMatrixRMaj y;
  private final double cost;
  private final DMatrixSparseCSC s;
  private final DualCertificate certificate;

  MaxCutDual(MaxCut problem, DMatrixRMaj y, DMatrixRMaj ay, double gap) {
    this.problem = problem;
    this.y = y;
    this.cost = problem.cost(y, ay);
    this.s = SparseMatrices.add(problem.a, -1, CommonOps_DSCC.diag(InnerProducts.rowDots(y, ay)));
    if (problem.pattern.get().isEmpty()) {
      problem.context.note(
          "max-cut: the certificate needs a larger heap (-Xmx), so the rank stays and the upper bound is crude");
    }
    this.certificate =
        DualCertificate.of(
            s,
            2 * gap * Math.abs(cost) / y.numRows,
            problem.pattern.get(),
            problem.context.backend());
  }

  /**
   * Returns a rank at which the relaxation can be solved: it has a solution whose rank r satisfies
   * r(r + 1)/2 ≤ n (Barvinok; Pataki).
   */
  static int sufficientRank(int n) {
    return (int) Math.sqrt(2.0 * n) + 1;
  }

  /** Returns nε/2, the most by which any point can have a lower cost. */
  double gap() {
    return 0.5 * y.numRows * certificate.shift();
  }

  boolean isTight() {
    return certificate.tight();
  }

  /**
   * One step of the Riemannian staircase. Returns a point of lower cost with half as many columns
   * again, which are eigenvectors for the lowest eigenvalues of S. Returns nothing if Y is
   * certified, its rank already suffices, or no lower cost is found.
   */
  Optional<DMatrixRMaj> increaseRank() {
    if (isTight() || certificate.inverse().isEmpty() || y.numCols > sufficientRank(y.numRows)) {
      return Optional.empty();
    }
    Backend backend = problem.context.backend();
    DMatrixRMaj v =
        Matrices.gaussian(
            new Shape(y.numRows, Math.min(y.numRows, Math.max(2, y.numCols / 2))), new Random(1));
    // Inverse subspace iteration finds the eigenvectors for the lowest eigenvalues of S.
    for (int k = 0; k < INVERSE_ITERATIONS; k++) {
      v = backend.qr(certificate.inverse().get().apply(v)).q();
    }
    // Each Ritz vector is scaled by its eigenvalue, relative to the lowest.
    Backend.Eigen ritz =
        backend.eigen(Matrices.sym(backend.multiplyTransposeA(v, CommonOps_DSCC.mult(s, v, null))));
    double lowest = ritz.values().get(0);
    v =
        Matrices.scaleColumns(
            backend.multiply(v, ritz.vectors()),
            DenseMatrices.map(ritz.values(), value -> Math.max(MIN_COLUMN_SCALE, value / lowest))
                .data);
    DMatrixRMaj best = null;
    double bestCost = cost;
    // Halves the length of the new columns until the cost has passed its minimum.
    for (double step = Math.sqrt(y.numRows); lowest < 0 && step > MIN_STEP; step /= 2) {
      DMatrixRMaj wider = CommonOps_DDRM.concatColumnsMulti(y, Matrices.scale(step, v));
      CommonOps_DDRM.divideRows(
          Arrays.stream(InnerProducts.rowDots(wider, wider)).map(Math::sqrt).toArray(), wider);
      double value = problem.cost(wider, problem.operator.apply(wider));
      if (value < bestCost) {
        best = wider;
        bestCost = value;
      } else if (best != null) {
        break;
      }
    }
    return Optional.ofNullable(best);
  }
}
