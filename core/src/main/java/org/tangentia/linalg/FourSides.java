package org.tangentia.linalg;

/** Four right sides, stored by rows. The loops keep one or two of those rows in registers. */
final class FourSides implements RightSides {
  static final int COUNT = 4;

  private final double[] z;

  FourSides(double[] z) {
    this.z = z;
  }

  @Override
  public void subtractFromRows(double[] l, int first, int width, int[] rows, int from, int to) {
    int i = from;
    for (; i + 2 <= to; i += 2) {
      subtractFromTwo(l, (width + i) * width, first, width, rows[i], rows[i + 1]);
    }
    if (i < to) {
      subtractFromOne(l, (width + i) * width, first, width, rows[i]);
    }
  }

  private void subtractFromTwo(double[] l, int at, int first, int width, int row, int other) {
    double a0 = 0;
    double a1 = 0;
    double a2 = 0;
    double a3 = 0;
    double b0 = 0;
    double b1 = 0;
    double b2 = 0;
    double b3 = 0;
    for (int k = 0; k < width; k++) {
      double a = l[at + k];
      double b = l[at + width + k];
      int in = COUNT * first + COUNT * k;
      a0 += a * z[in];
      b0 += b * z[in];
      a1 += a * z[in + 1];
      b1 += b * z[in + 1];
      a2 += a * z[in + 2];
      b2 += b * z[in + 2];
      a3 += a * z[in + 3];
      b3 += b * z[in + 3];
    }
    subtract(row, a0, a1, a2, a3);
    subtract(other, b0, b1, b2, b3);
  }

  private void subtractFromOne(double[] l, int at, int first, int length, int row) {
    double a0 = 0;
    double a1 = 0;
    double a2 = 0;
    double a3 = 0;
    for (int k = 0; k < length; k++) {
      double a = l[at + k];
      int in = COUNT * first + COUNT * k;
      a0 += a * z[in];
      a1 += a * z[in + 1];
      a2 += a * z[in + 2];
      a3 += a * z[in + 3];
    }
    subtract(row, a0, a1, a2, a3);
  }

  private void subtract(int row, double a, double b, double c, double d) {
    z[COUNT * row] -= a;
    z[COUNT * row + 1] -= b;
    z[COUNT * row + 2] -= c;
    z[COUNT * row + 3] -= d;
  }

  private void scale(int row, double factor) {
    z[COUNT * row] *= factor;
    z[COUNT * row + 1] *= factor;
    z[COUNT * row + 2] *= factor;
    z[COUNT * row + 3] *= factor;
  }

  @Override
  public void solveLower(double[] l, int first, int width) {
    for (int i = 0; i < width; i++) {
      subtractFromOne(l, i * width, first, i, first + i);
      scale(first + i, l[i * width + i]);
    }
  }

  @Override
  public void subtractFromColumns(double[] l, int first, int width, int[] rows) {
    int i = 0;
    for (; i + 2 <= rows.length; i += 2) {
      subtractTwo(l, (width + i) * width, first, width, COUNT * rows[i], COUNT * rows[i + 1]);
    }
    if (i < rows.length) {
      subtractOne(l, (width + i) * width, first, width, COUNT * rows[i]);
    }
  }

  private void subtractTwo(double[] l, int at, int first, int width, int in, int other) {
    double a0 = z[in];
    double a1 = z[in + 1];
    double a2 = z[in + 2];
    double a3 = z[in + 3];
    double b0 = z[other];
    double b1 = z[other + 1];
    double b2 = z[other + 2];
    double b3 = z[other + 3];
    for (int k = 0; k < width; k++) {
      double a = l[at + k];
      double b = l[at + width + k];
      subtract(first + k, a * a0 + b * b0, a * a1 + b * b1, a * a2 + b * b2, a * a3 + b * b3);
    }
  }

  private void subtractOne(double[] l, int at, int first, int length, int in) {
    double a0 = z[in];
    double a1 = z[in + 1];
    double a2 = z[in + 2];
    double a3 = z[in + 3];
    for (int k = 0; k < length; k++) {
      double a = l[at + k];
      subtract(first + k, a * a0, a * a1, a * a2, a * a3);
    }
  }

  @Override
  public void solveUpper(double[] l, int first, int width) {
    for (int i = width - 1; i >= 0; i--) {
      scale(first + i, l[i * width + i]);
      subtractOne(l, i * width, first, i, COUNT * (first + i));
    }
  }
}
