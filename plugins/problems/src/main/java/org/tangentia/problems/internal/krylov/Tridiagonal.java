package org.tangentia.problems.internal.krylov;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * A symmetric tridiagonal matrix that grows by a row at a time. Bisection and inverse iteration
 * give one eigenpair in linear time, where a full decomposition would take cubic time.
 */
final class Tridiagonal {
  /** Bisection halves the interval so often, which leaves less than its rounding error. */
  private static final int BISECTIONS = 56;

  /** With an eigenvalue that is right to rounding, so many steps give its vector. */
  private static final int INVERSE_ITERATIONS = 3;

  private double[] diagonal = new double[16];

  /** Entry i joins the rows i and i + 1. The last one joins the row that is still to come. */
  private double[] beside = new double[16];

  private int size;

  void append(double onDiagonal, double toNext) {
    if (size == diagonal.length) {
      diagonal = Arrays.copyOf(diagonal, 2 * size);
      beside = Arrays.copyOf(beside, 2 * size);
    }
    diagonal[size] = onDiagonal;
    beside[size++] = toNext;
  }

  int size() {
    return size;
  }

  /** The entry that joins the last row to the next, or 0 for an empty matrix. */
  double last() {
    return size == 0 ? 0 : beside[size - 1];
  }

  /** Gershgorin's bound on the size of the eigenvalues. */
  double norm() {
    double norm = Double.MIN_NORMAL;
    for (int i = 0; i < size; i++) {
      double before = i == 0 ? 0 : Math.abs(beside[i - 1]);
      norm = Math.max(norm, Math.abs(diagonal[i]) + before + Math.abs(beside[i]));
    }
    return norm;
  }

  /** Counts the eigenvalues above a number by Sturm's sequence. */
  int countAbove(double x) {
    int count = 0;
    double pivot = 1;
    for (int i = 0; i < size; i++) {
      pivot = diagonal[i] - x - (i == 0 ? 0 : beside[i - 1] * (beside[i - 1] / pivot));
      pivot = pivot == 0 ? -Double.MIN_NORMAL : pivot;
      count += pivot > 0 ? 1 : 0;
    }
    return count;
  }

  /** Returns the eigenvalue that has so many larger ones. */
  double value(int index) {
    double high = norm();
    double low = -high;
    for (int k = 0; k < BISECTIONS; k++) {
      double middle = 0.5 * (low + high);
      if (countAbove(middle) > index) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return 0.5 * (low + high);
  }

  /** Returns orthonormal eigenvectors for some eigenvalues, which may be equal. */
  List<double[]> vectors(double... values) {
    List<double[]> vectors = new ArrayList<>();
    Random random = new Random(1);
    for (double value : values) {
      double[] y = new double[size];
      Arrays.setAll(y, i -> random.nextDouble() - 0.5);
      for (int k = 0; k < INVERSE_ITERATIONS; k++) {
        solveShifted(value, y);
        for (double[] earlier : vectors) {
          Vectors.addMultiple(y, -Vectors.dot(earlier, y), earlier);
        }
        Vectors.scale(y, 1 / Math.sqrt(Vectors.dot(y, y)));
      }
      vectors.add(y);
    }
    return vectors;
  }

  /** Overwrites y with a multiple of (T − xI)⁻¹y, by elimination with partial pivoting. */
  private void solveShifted(double x, double[] y) {
    double unit = 1 / norm();
    double[] pivots = new double[size];
    double[] first = new double[size];
    double[] second = new double[size];
    double a = (diagonal[0] - x) * unit;
    double b = beside[0] * unit;
    for (int i = 0; i + 1 < size; i++) {
      double below = beside[i] * unit;
      double next = (diagonal[i + 1] - x) * unit;
      double after = beside[i + 1] * unit;
      if (Math.abs(below) > Math.abs(a)) {
        double factor = a / below;
        pivots[i] = below;
        first[i] = next;
        second[i] = after;
        a = b - factor * next;
        b = -factor * after;
        double swapped = y[i];
        y[i] = y[i + 1];
        y[i + 1] = swapped - factor * y[i];
      } else {
        double factor = below == 0 ? 0 : below / a;
        pivots[i] = a;
        first[i] = b;
        a = next - factor * b;
        b = after;
        y[i + 1] -= factor * y[i];
      }
    }
    pivots[size - 1] = a;
    for (int i = size - 1; i >= 0; i--) {
      double known =
          (i + 1 < size ? first[i] * y[i + 1] : 0) + (i + 2 < size ? second[i] * y[i + 2] : 0);
      y[i] =
          (y[i] - known) / Math.copySign(Math.max(Math.abs(pivots[i]), Math.ulp(1.0)), pivots[i]);
    }
  }

  /**
   * For the matrix of a Lanczos run and an x above its eigenvalues, bounds the squared length of
   * the start's part in the eigenvectors from x on. That is Christoffel's function, 1 / Σ pᵢ(x)²
   * for the run's orthonormal polynomials.
   */
  double weightAbove(double x) {
    double sum = 1;
    double before = 0;
    double now = 1;
    for (int i = 0; i < size && sum < Double.POSITIVE_INFINITY; i++) {
      double next = ((x - diagonal[i]) * now - (i == 0 ? 0 : beside[i - 1]) * before) / beside[i];
      before = now;
      now = next;
      sum += now * now;
    }
    return 1 / sum;
  }
}
