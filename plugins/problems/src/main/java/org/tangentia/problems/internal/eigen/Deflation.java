package org.tangentia.problems.internal.eigen;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/**
 * Treats B as a multiple of the identity, except along eigenvectors whose eigenvalues lie far above
 * all others. Matrices of nonnegative entries, covariances and kernels have such outliers; a few
 * Lanczos steps find them, and they would otherwise set the condition number.
 */
final class Deflation implements ComplementSolver {
  static final int LANCZOS_STEPS = 6;

  /** Below this size, the steps would not be repaid. */
  private static final int LEAST_SIZE = 40;

  /** An outlier is this many times as far from the lowest eigenvalue as the next one below it. */
  private static final double SEPARATION = 2;

  /** The columns √(1 − dᵢ) vᵢ, so that I − VVᵀ shrinks the outlier vᵢ by dᵢ. */
  private final DMatrixRMaj v;

  private final DMatrixRMaj[] outliers;

  /** The mean of the other eigenvalues, and how far they spread. */
  private final double mean;

  private final double spread;
  private final Backend backend;

  private Deflation(DMatrixRMaj v, double mean, double spread, Backend backend) {
    this.v = v;
    this.outliers = CommonOps_DDRM.columnsToVector(v, null);
    this.mean = mean;
    this.spread = spread;
    this.backend = backend;
  }

  static Deflation of(PreparedMatrix data, double sign, int steps) {
    int n = data.matrix().getNumRows();
    double trace = 0;
    for (int i = 0; i < n; i++) {
      trace += sign * data.matrix().get(i, i);
    }
    if (steps == 0 || n < LEAST_SIZE) {
      return new Deflation(new DMatrixRMaj(n, 0), trace / n, 0, data.backend());
    }
    RitzPairs ritz = new RitzPairs(data.operator(), sign, n, steps);
    double[] values = ritz.values;
    // The lowest three Ritz values at least stand for the bulk.
    int bulk = values.length;
    for (int i = values.length - 1;
        i >= 3 && ritz.residual(i) <= 0.1 * (values[i] - values[i - 1]);
        i--) {
      bulk = values[i] - values[0] > SEPARATION * (values[i - 1] - values[0]) ? i : bulk;
    }
    double half = (values[bulk - 1] - values[0]) / 2;
    DMatrixRMaj v = new DMatrixRMaj(n, values.length - bulk);
    for (int i = bulk; i < values.length; i++) {
      trace -= values[i];
      CommonOps_DDRM.insert(
          Matrices.scale(Math.sqrt(1 - half / (values[i] - values[0])), ritz.vector(i)),
          v,
          0,
          i - bulk);
    }
    return new Deflation(v, trace / (n - v.numCols), half, data.backend());
  }

  /** With W = [X, (I − XXᵀ)V] and column factors S, the part outside span X is (I − WWᵀ)US. */
  @Override
  public UnaryOperator<DMatrixRMaj> at(RitzEstimates frame) {
    DMatrixRMaj x = frame.x;
    double[] factors = new double[x.numCols];
    double width = spread;
    for (double lambda : frame.lambda) {
      width = Math.max(width, Math.abs(mean - lambda));
    }
    for (int j = 0; j < factors.length; j++) {
      double distance =
          Math.max(Math.abs(mean - frame.lambda[j]), 0.5 * width) + frame.residuals[j];
      factors[j] = 1 / (2 * frame.weights[j] * distance);
    }
    if (x.numCols == 1) {
      return onSphere(x, factors[0]);
    }
    DMatrixRMaj w =
        v.numCols == 0
            ? x
            : beside(x, backend.multiplyAdd(-1, x, backend.multiplyTransposeA(x, v), v));
    double[] negated = new double[factors.length];
    Arrays.setAll(negated, j -> -factors[j]);
    return u -> {
      DMatrixRMaj overlap = backend.multiplyTransposeA(w, u);
      DMatrixRMaj coefficients = Matrices.scaleColumns(overlap, negated);
      frame.addInside(overlap, coefficients);
      return backend.multiplyAdd(1, w, coefficients, Matrices.scaleColumns(u, factors));
    };
  }

  /** The same for one column, where products are sums of vectors. */
  private UnaryOperator<DMatrixRMaj> onSphere(DMatrixRMaj x, double factor) {
    return u -> {
      DMatrixRMaj z = u;
      for (DMatrixRMaj outlier : outliers) {
        z = Matrices.add(z, -Matrices.dot(outlier, u), outlier);
      }
      return Matrices.combine(factor, z, -factor * Matrices.dot(x, z), x);
    };
  }

  private static DMatrixRMaj beside(DMatrixRMaj a, DMatrixRMaj b) {
    int width = a.numCols + b.numCols;
    DMatrixRMaj both = new DMatrixRMaj(a.numRows, width);
    for (int i = 0; i < a.numRows; i++) {
      System.arraycopy(a.data, i * a.numCols, both.data, i * width, a.numCols);
      System.arraycopy(b.data, i * b.numCols, both.data, i * width + a.numCols, b.numCols);
    }
    return both;
  }
}
