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
  /** Lanczos finds a well-separated eigenvalue in a few steps, and each costs a product with A. */
  static final int LANCZOS_STEPS = 6;

  /** For a smaller matrix, the Lanczos steps would cost more than they save. */
  private static final int MIN_SIZE = 40;

  /**
   * An outlier is at least this many times as far from the lowest eigenvalue as its lower neighbour
   * is.
   */
  private static final double SEPARATION = 2;

  /**
   * The lowest Ritz values are never outliers: this many are kept to estimate the bulk of the
   * spectrum.
   */
  private static final int MIN_BULK = 3;

  /**
   * A Ritz vector is deflated only if its residual is at most this share of the gap below it. That
   * ratio estimates its angle to the eigenvector.
   */
  private static final double MAX_RELATIVE_RESIDUAL = 0.1;

  /**
   * The columns √(1 − dᵢ) vᵢ for the outlying eigenvectors vᵢ, so that I − VVᵀ multiplies vᵢ by dᵢ.
   * The factor dᵢ scales the eigenvalue of vᵢ down to the middle of the bulk.
   */
  private final DMatrixRMaj v;

  private final DMatrixRMaj[] outliers;

  /** The mean of the eigenvalues in the bulk. */
  private final double mean;

  /** Half the width of the bulk. */
  private final double spread;

  private final Backend backend;

  private Deflation(DMatrixRMaj v, double mean, double spread, Backend backend) {
    this.v = v;
    this.outliers = CommonOps_DDRM.columnsToVector(v, null);
    this.mean = mean;
    this.spread = spread;
    this.backend = backend;
  }

  /**
   * Looks for outliers of B = sign · A with so many Lanczos steps. With 0 steps, none is deflated.
   */
  static Deflation of(PreparedMatrix data, double sign, int steps) {
    int n = data.matrix().getNumRows();
    double trace = 0;
    for (int i = 0; i < n; i++) {
      trace += sign * data.matrix().get(i, i);
    }
    if (steps == 0 || n < MIN_SIZE) {
      return new Deflation(new DMatrixRMaj(n, 0), trace / n, 0, data.backend());
    }
    RitzPairs ritz = new RitzPairs(data.operator(), sign, n, steps);
    double[] values = ritz.values;
    // The Ritz values from the index bulk on are the outliers.
    int bulk = values.length;
    for (int i = values.length - 1;
        i >= MIN_BULK && ritz.residual(i) <= MAX_RELATIVE_RESIDUAL * (values[i] - values[i - 1]);
        i--) {
      bulk = values[i] - values[0] > SEPARATION * (values[i - 1] - values[0]) ? i : bulk;
    }
    double halfWidth = (values[bulk - 1] - values[0]) / 2;
    DMatrixRMaj v = new DMatrixRMaj(n, values.length - bulk);
    for (int i = bulk; i < values.length; i++) {
      trace -= values[i];
      CommonOps_DDRM.insert(
          Matrices.scale(Math.sqrt(1 - halfWidth / (values[i] - values[0])), ritz.vector(i)),
          v,
          0,
          i - bulk);
    }
    return new Deflation(v, trace / (n - v.numCols), halfWidth, data.backend());
  }

  /**
   * With W = [X, (I − XXᵀ)V], the part outside span X is (I − WWᵀ)US. The diagonal S holds
   * 1/(2μⱼ|mean − λⱼ|), where that distance is bounded away from 0.
   */
  @Override
  public UnaryOperator<DMatrixRMaj> at(RitzEstimates estimates) {
    DMatrixRMaj x = estimates.x;
    double[] factors = new double[x.numCols];
    double width = spread;
    for (double lambda : estimates.lambda) {
      width = Math.max(width, Math.abs(mean - lambda));
    }
    for (int j = 0; j < factors.length; j++) {
      double distance =
          Math.max(Math.abs(mean - estimates.lambda[j]), 0.5 * width) + estimates.residuals[j];
      factors[j] = 1 / (2 * estimates.weights[j] * distance);
    }
    if (x.numCols == 1) {
      return onSphere(x, factors[0]);
    }
    DMatrixRMaj w =
        v.numCols == 0
            ? x
            : CommonOps_DDRM.concatColumnsMulti(
                x, backend.multiplyAdd(-1, x, backend.multiplyTransposeA(x, v), v));
    double[] negated = new double[factors.length];
    Arrays.setAll(negated, j -> -factors[j]);
    return u -> {
      DMatrixRMaj overlap = backend.multiplyTransposeA(w, u);
      DMatrixRMaj coefficients = Matrices.scaleColumns(overlap, negated);
      estimates.addInSpanPart(overlap, coefficients);
      return backend.multiplyAdd(1, w, coefficients, Matrices.scaleColumns(u, factors));
    };
  }

  /**
   * The preconditioner for one column, where vector operations are cheaper than matrix products.
   */
  private UnaryOperator<DMatrixRMaj> onSphere(DMatrixRMaj x, double factor) {
    return u -> {
      DMatrixRMaj z = u;
      for (DMatrixRMaj outlier : outliers) {
        z = Matrices.add(z, -Matrices.dot(outlier, u), outlier);
      }
      return Matrices.combine(factor, z, -factor * Matrices.dot(x, z), x);
    };
  }
}
