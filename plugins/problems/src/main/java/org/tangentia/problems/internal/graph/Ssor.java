package org.tangentia.problems.internal.graph;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.tangentia.problems.internal.matrix.InnerProducts;
import org.tangentia.spi.Iterate;
import org.tangentia.spi.Preconditioner;

/**
 * The symmetric successive over-relaxation (SSOR) preconditioner for max-cut: a forward and a
 * backward Gauss–Seidel sweep over the vertices.
 *
 * <p>On matrices with unit rows, the Hessian of ½⟨Y, AY⟩ has the blocks AᵢⱼPᵢPⱼ, where Pᵢ projects
 * onto the orthogonal complement of row i of Y. At a minimum, its diagonal blocks are ‖(AY)ᵢ‖Pᵢ.
 */
final class Ssor implements Preconditioner {
  /**
   * The factor ω, which must lie between 0 and 2. It over-relaxes mildly; 1 would be Gauss–Seidel.
   */
  private static final double RELAXATION = 1.2;

  private final DMatrixSparseCSC a;

  /** Where each column's entries below the diagonal begin. */
  private final int[] lowerStarts;

  /**
   * Lower bounds on the pivots: the norms of A's columns. Far from a minimum, ‖(AY)ᵢ‖ can be much
   * smaller, and dividing by it would make the entries grow exponentially during a sweep.
   */
  private final double[] minPivots;

  Ssor(DMatrixSparseCSC a) {
    this.a = a;
    lowerStarts = Arrays.copyOf(a.col_idx, a.numCols);
    minPivots = new double[a.numCols];
    for (int i = 0; i < a.numCols; i++) {
      for (int p = a.col_idx[i]; p < a.col_idx[i + 1]; p++) {
        minPivots[i] += a.nz_values[p] * a.nz_values[p];
        lowerStarts[i] += a.nz_rows[p] < i ? 1 : 0;
      }
      minPivots[i] = minPivots[i] > 0 ? Math.sqrt(minPivots[i]) : 1;
    }
  }

  @Override
  public UnaryOperator<DMatrixRMaj> at(Iterate x) {
    DMatrixRMaj y = x.space().point();
    double[] inversePivots = InnerProducts.rowDots(x.euclideanGradient(), x.euclideanGradient());
    Arrays.setAll(
        inversePivots, i -> 1 / Math.max(Math.sqrt(inversePivots[i]) / RELAXATION, minPivots[i]));
    return u -> {
      DMatrixRMaj z = u.createLike();
      double[] sum = new double[y.numCols];
      for (int i = 0; i < inversePivots.length; i++) {
        System.arraycopy(u.data, i * sum.length, sum, 0, sum.length);
        Neighbours.subtract(a, a.col_idx[i], lowerStarts[i], z.data, sum);
        addTangent(inversePivots[i], sum, y.data, z.data, i * sum.length);
      }
      for (int i = inversePivots.length - 1; i >= 0; i--) {
        Arrays.fill(sum, 0);
        Neighbours.subtract(a, lowerStarts[i], a.col_idx[i + 1], z.data, sum);
        addTangent(inversePivots[i], sum, y.data, z.data, i * sum.length);
      }
      return z;
    };
  }

  /** zᵢ ← zᵢ + step · Pᵢv. */
  private static void addTangent(double step, double[] v, double[] y, double[] z, int first) {
    double normal = 0;
    for (int j = 0; j < v.length; j++) {
      normal += v[j] * y[first + j];
    }
    for (int j = 0; j < v.length; j++) {
      z[first + j] += step * (v[j] - normal * y[first + j]);
    }
  }
}
