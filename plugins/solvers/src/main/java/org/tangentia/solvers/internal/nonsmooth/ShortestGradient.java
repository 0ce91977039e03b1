package org.tangentia.solvers.internal.nonsmooth;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.solvers.internal.QuadraticProgram;
import org.tangentia.solvers.internal.ScaledBasis;
import org.tangentia.spi.Matrices;

/**
 * The shortest vector in the convex hull of some gradients, with its slopes in given units.
 *
 * @param vector a Euclidean gradient
 * @param length its length in those units
 * @param direction the coordinates of a direction along which each of the gradients descends
 */
record ShortestGradient(DMatrixRMaj vector, double length, DMatrixRMaj direction) {
  /**
   * The limit on each weight of the hull. It is reached only if the hull contains 0 to rounding.
   */
  private static final double MOST_WEIGHT = 1e24;

  /**
   * The shortest y with 1 + gᵢᵀy ≤ 0 for each gradient has the weights of that vector as its
   * multipliers.
   *
   * @param units a positive unit for the slope along each vector of the basis
   */
  static ShortestGradient of(List<DMatrixRMaj> gradients, ScaledBasis basis, DMatrixRMaj units) {
    UnaryOperator<DMatrixRMaj> inUnits = u -> CommonOps_DDRM.elementDiv(u, units, null);
    List<DMatrixRMaj> slopes = gradients.stream().map(basis::slopes).map(inUnits).toList();
    double longest =
        Math.max(
            Double.MIN_NORMAL, slopes.stream().mapToDouble(Matrices::norm).max().orElseThrow());
    int count = slopes.size();
    QuadraticProgram program =
        new QuadraticProgram(
            units.createLike(),
            slopes.stream().map(slope -> Matrices.scale(1 / longest, slope)).toList(),
            DoubleStream.generate(() -> 1).limit(count).toArray(),
            new double[count],
            DoubleStream.generate(() -> MOST_WEIGHT).limit(count).toArray());
    double total = Arrays.stream(program.multipliers()).sum();
    DMatrixRMaj vector = gradients.get(0).createLike();
    for (int i = 0; i < count; i++) {
      CommonOps_DDRM.addEquals(vector, program.multipliers()[i] / total, gradients.get(i));
    }
    return new ShortestGradient(
        vector,
        Matrices.norm(inUnits.apply(basis.slopes(vector))),
        inUnits.apply(program.solution()));
  }
}
