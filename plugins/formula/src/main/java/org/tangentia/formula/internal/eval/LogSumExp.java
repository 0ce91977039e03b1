package org.tangentia.formula.internal.eval;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Matrices;

/** log Σ exp(aᵢⱼ) over all entries of a matrix, and its change under a perturbation. */
final class LogSumExp {
  private LogSumExp() {}

  /** Subtracts the largest entry first, so that no exponential overflows. */
  static double of(DMatrixRMaj a) {
    double largest = CommonOps_DDRM.elementMax(a);
    return largest
        + Math.log(
            Arrays.stream(a.data, 0, a.getNumElements()).map(t -> Math.exp(t - largest)).sum());
  }

  /**
   * Returns the change from A to A + H. For a small H it is log1p Σ softmax(A)ₖ expm1(Hₖ), which
   * does not cancel.
   */
  static double change(DMatrixRMaj a, DMatrixRMaj h) {
    double before = of(a);
    return CommonOps_DDRM.elementMaxAbs(h) < 1
        ? Math.log1p(
            IntStream.range(0, a.getNumElements())
                .mapToDouble(k -> Math.exp(a.data[k] - before) * Math.expm1(h.data[k]))
                .sum())
        : of(Matrices.add(a, 1, h)) - before;
  }
}
