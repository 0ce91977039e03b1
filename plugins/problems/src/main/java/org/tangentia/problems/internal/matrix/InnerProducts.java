package org.tangentia.problems.internal.matrix;

import org.ejml.data.DMatrixRMaj;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/** The inner products of corresponding rows or columns of two matrices of one shape. */
public final class InnerProducts {
  /**
   * Long sums are taken in blocks of this many rows, which stay in cache and keep rounding errors
   * small.
   */
  private static final int BLOCK_ROWS = 256;

  private InnerProducts() {}

  /**
   * Returns the eigendecomposition of XᵀAX, given the gradient 2AX. It separates the eigenvectors
   * within span X (Rayleigh–Ritz).
   */
  public static Backend.Eigen ritz(DMatrixRMaj x, DMatrixRMaj gradient, Backend backend) {
    return backend.eigen(
        Matrices.scale(0.5, Matrices.sym(backend.multiplyTransposeA(x, gradient))));
  }

  /** Returns diag(UVᵀ). */
  public static double[] rowDots(DMatrixRMaj u, DMatrixRMaj v) {
    double[] dots = new double[u.numRows];
    for (int i = 0; i < dots.length; i++) {
      dots[i] = dot(u.data, v.data, i * u.numCols, u.numCols);
    }
    return dots;
  }

  /** Keeps two partial sums, so that each addition need not wait for the previous one. */
  private static double dot(double[] u, double[] v, int first, int length) {
    double even = 0;
    double odd = 0;
    int at = first;
    for (; at < first + length - 1; at += 2) {
      even += u[at] * v[at];
      odd += u[at + 1] * v[at + 1];
    }
    return even + odd + (length % 2 == 1 ? u[at] * v[at] : 0);
  }

  /** Returns diag(UᵀV). */
  public static double[] columnDots(DMatrixRMaj u, DMatrixRMaj v) {
    int r = u.numCols;
    if (r == 1) {
      return new double[] {Matrices.dot(u, v)};
    }
    double[] sums = new double[r];
    for (int first = 0; first < u.numRows; first += BLOCK_ROWS) {
      int end = Math.min(u.numRows, first + BLOCK_ROWS) * r;
      for (int j = 0; j < r; j += 2) {
        addTwoDots(u.data, v.data, first * r + j, end, sums, j);
      }
    }
    return sums;
  }

  /** Takes two columns, so that one sum need not wait for the other. The last may be alone. */
  private static void addTwoDots(double[] u, double[] v, int from, int to, double[] sums, int j) {
    int next = j + 1 < sums.length ? 1 : 0;
    double first = 0;
    double second = 0;
    for (int i = from; i < to; i += sums.length) {
      first += u[i] * v[i];
      second += u[i + next] * v[i + next];
    }
    sums[j] += first;
    if (next == 1) {
      sums[j + 1] += second;
    }
  }
}
