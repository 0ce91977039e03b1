package org.tangentia.linalg;

/** One right side. The loops take four rows of a panel at a time, which share their loads. */
final class OneSide implements RightSides {
  private final double[] z;

  OneSide(double[] z) {
    this.z = z;
  }

  @Override
  public void subtractFromRows(double[] l, int first, int width, int[] rows, int from, int to) {
    int i = from;
    for (; i + 4 <= to; i += 4) {
      int at = (width + i) * width;
      double a = 0;
      double b = 0;
      double c = 0;
      double d = 0;
      for (int k = 0; k < width; k++) {
        double known = z[first + k];
        a += l[at + k] * known;
        b += l[at + width + k] * known;
        c += l[at + 2 * width + k] * known;
        d += l[at + 3 * width + k] * known;
      }
      z[rows[i]] -= a;
      z[rows[i + 1]] -= b;
      z[rows[i + 2]] -= c;
      z[rows[i + 3]] -= d;
    }
    for (; i < to; i++) {
      z[rows[i]] -= dot(l, (width + i) * width, first, width);
    }
  }

  private double dot(double[] l, int at, int first, int length) {
    double even = 0;
    double odd = 0;
    int k = 0;
    for (; k + 1 < length; k += 2) {
      even += l[at + k] * z[first + k];
      odd += l[at + k + 1] * z[first + k + 1];
    }
    return even + odd + (k < length ? l[at + k] * z[first + k] : 0);
  }

  @Override
  public void solveLower(double[] l, int first, int width) {
    for (int i = 0; i < width; i++) {
      z[first + i] = (z[first + i] - dot(l, i * width, first, i)) * l[i * width + i];
    }
  }

  @Override
  public void subtractFromColumns(double[] l, int first, int width, int[] rows) {
    int i = 0;
    for (; i + 4 <= rows.length; i += 4) {
      int at = (width + i) * width;
      double a = z[rows[i]];
      double b = z[rows[i + 1]];
      double c = z[rows[i + 2]];
      double d = z[rows[i + 3]];
      for (int k = 0; k < width; k++) {
        z[first + k] -=
            (a * l[at + k] + b * l[at + width + k])
                + (c * l[at + 2 * width + k] + d * l[at + 3 * width + k]);
      }
    }
    for (; i < rows.length; i++) {
      subtractMultiple(z[rows[i]], l, (width + i) * width, first, width);
    }
  }

  private void subtractMultiple(double factor, double[] l, int at, int first, int length) {
    for (int k = 0; k < length; k++) {
      z[first + k] -= factor * l[at + k];
    }
  }

  @Override
  public void solveUpper(double[] l, int first, int width) {
    for (int i = width - 1; i >= 0; i--) {
      z[first + i] *= l[i * width + i];
      subtractMultiple(z[first + i], l, i * width, first, i);
    }
  }
}
