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
  private static final int INVERSE_ITERATIONS = 20;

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

  /** Some solution has a rank r with r(r + 1)/2 ≤ n (Barvinok; Pataki). */
  static int sufficientRank(int n) {
    return (int) Math.sqrt(2.0 * n) + 1;
  }

  double gap() {
    return 0.5 * y.numRows * certificate.shift();
  }

  boolean isTight() {
    return certificate.tight();
  }

  /** Adds columns along which S is negative, unless the bound is tight or no rank would help. */
  Optional<DMatrixRMaj> widerPoint() {
    if (isTight() || certificate.inverse().isEmpty() || y.numCols > sufficientRank(y.numRows)) {
      return Optional.empty();
    }
    Backend backend = problem.context.backend();
    DMatrixRMaj v =
        Matrices.gaussian(
            new Shape(y.numRows, Math.min(y.numRows, Math.max(2, y.numCols / 2))), new Random(1));
    for (int k = 0; k < INVERSE_ITERATIONS; k++) {
      v = backend.qr(certificate.inverse().get().apply(v)).q();
    }
    // The other columns are kept small, and not zero, so that they can grow later.
    Backend.Eigen ritz =
        backend.eigen(Matrices.sym(backend.multiplyTransposeA(v, CommonOps_DSCC.mult(s, v, null))));
    double lowest = ritz.values().get(0);
    v =
        Matrices.scaleColumns(
            backend.multiply(v, ritz.vectors()),
            DenseMatrices.map(ritz.values(), value -> Math.max(1e-3, value / lowest)).data);
    DMatrixRMaj best = null;
    double least = cost;
    for (double step = Math.sqrt(y.numRows); lowest < 0 && step > 1e-6; step /= 2) {
      DMatrixRMaj wider = CommonOps_DDRM.concatColumnsMulti(y, Matrices.scale(step, v));
      CommonOps_DDRM.divideRows(
          Arrays.stream(InnerProducts.rowDots(wider, wider)).map(Math::sqrt).toArray(), wider);
      double value = problem.cost(wider, problem.operator.apply(wider));
      if (value < least) {
        best = wider;
        least = value;
      } else if (best != null) {
        break;
      }
    }
    return Optional.ofNullable(best);
  }
}
