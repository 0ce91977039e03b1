package org.tangentia.linalg;

/**
 * One right side. The loops take four rows or columns of a panel at a time, which share their
 * loads.
 */
final class OneSide implements RightSides {
  /** In a panel of up to this width, loops along the rows would be too short. */
  private static final int NARROW = 12;

  private final double[] z;

  OneSide(double[] z) {
    this.z = z;
  }

  @Override
  public void subtractFromRows(double[] l, int first, int width, int[] rows, int from, int to) {
    if (width <= NARROW) {
      for (int k = 0; k < width; k += 4) {
        subtractFourColumns(l, first, width, k, rows, from, to);
      }
      return;
    }
    int i = from;
    for (; i + 4 <= to; i += 4) {
      subtractFromFour(
          l,
          (width + i) * width,
          width,
          first,
          width,
          rows[i],
          rows[i + 1],
          rows[i + 2],
          rows[i + 3]);
    }
    for (; i < to; i++) {
      z[rows[i]] -= dot(l, (width + i) * width, first, width);
    }
  }

  /** Takes the columns from k on. At the edge it repeats the last one, with the factor 0. */
  private void subtractFourColumns(
      double[] l, int first, int width, int k, int[] rows, int from, int to) {
    int last = Math.min(3, width - 1 - k);
    int second = Math.min(1, last);
    int third = Math.min(2, last);
    double a = z[first + k];
    double b = last >= 1 ? z[first + k + 1] : 0;
    double c = last >= 2 ? z[first + k + 2] : 0;
    double d = last >= 3 ? z[first + k + 3] : 0;
    for (int i = from, at = (width + from) * width + k; i < to; i++, at += width) {
      z[rows[i]] -= (a * l[at] + b * l[at + second]) + (c * l[at + third] + d * l[at + last]);
    }
  }

  /** Takes the columns from k on. At the edge it repeats the last one, and drops that sum. */
  private void subtractFromFourColumns(double[] l, int first, int width, int k, int[] rows) {
    int last = Math.min(3, width - 1 - k);
    int second = Math.min(1, last);
    int third = Math.min(2, last);
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    for (int i = 0, at = width * width + k; i < rows.length; i++, at += width) {
      double known = z[rows[i]];
      a += known * l[at];
      b += known * l[at + second];
      c += known * l[at + third];
      d += known * l[at + last];
    }
    z[first + k] -= a;
    z[first + k + second] -= last >= 1 ? b : 0;
    z[first + k + third] -= last >= 2 ? c : 0;
    z[first + k + last] -= last >= 3 ? d : 0;
  }

  /** Subtracts the products of four rows of a panel with the known values from four unknowns. */
  private void subtractFromFour(
      double[] l, int at, int width, int first, int length, int p, int q, int r, int s) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int second = at + width;
    int third = second + width;
    int fourth = third + width;
    for (int k = 0; k < length; k++) {
      double known = z[first + k];
      a += l[at + k] * known;
      b += l[second + k] * known;
      c += l[third + k] * known;
      d += l[fourth + k] * known;
    }
    z[p] -= a;
    z[q] -= b;
    z[r] -= c;
    z[s] -= d;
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
    int head = width % 4;
    for (int i = 0; i < head; i++) {
      z[first + i] = (z[first + i] - dot(l, i * width, first, i)) * l[i * width + i];
    }
    for (int i = head; i < width; i += 4) {
      int row = first + i;
      subtractFromFour(l, i * width, width, first, i, row, row + 1, row + 2, row + 3);
      int at = i * width + i;
      double a = z[row] * l[at];
      at += width;
      double b = (z[row + 1] - l[at] * a) * l[at + 1];
      at += width;
      double c = (z[row + 2] - l[at] * a - l[at + 1] * b) * l[at + 2];
      at += width;
      z[row + 3] = (z[row + 3] - l[at] * a - l[at + 1] * b - l[at + 2] * c) * l[at + 3];
      z[row + 2] = c;
      z[row + 1] = b;
      z[row] = a;
    }
  }

  @Override
  public void subtractFromColumns(double[] l, int first, int width, int[] rows) {
    if (width <= NARROW) {
      for (int k = 0; k < width; k += 4) {
        subtractFromFourColumns(l, first, width, k, rows);
      }
      return;
    }
    int i = 0;
    for (; i + 4 <= rows.length; i += 4) {
      subtractFour(
          l,
          (width + i) * width,
          width,
          first,
          width,
          z[rows[i]],
          z[rows[i + 1]],
          z[rows[i + 2]],
          z[rows[i + 3]]);
    }
    for (; i < rows.length; i++) {
      subtractMultiple(z[rows[i]], l, (width + i) * width, first, width);
    }
  }

  /** Subtracts a combination of four rows of a panel from its unknowns. */
  private void subtractFour(
      double[] l,
      int at,
      int width,
      int first,
      int length,
      double a,
      double b,
      double c,
      double d) {
    int second = at + width;
    int third = second + width;
    int fourth = third + width;
    for (int k = 0; k < length; k++) {
      z[first + k] -= (a * l[at + k] + b * l[second + k]) + (c * l[third + k] + d * l[fourth + k]);
    }
  }

  private void subtractMultiple(double factor, double[] l, int at, int first, int length) {
    for (int k = 0; k < length; k++) {
      z[first + k] -= factor * l[at + k];
    }
  }

  @Override
  public void solveUpper(double[] l, int first, int width) {
    for (int i = width - 4; i >= 0; i -= 4) {
      int row = first + i;
      int second = (i + 1) * width + i;
      int third = second + width;
      int fourth = third + width;
      double d = z[row + 3] * l[fourth + 3];
      double c = (z[row + 2] - l[fourth + 2] * d) * l[third + 2];
      double b = (z[row + 1] - l[fourth + 1] * d - l[third + 1] * c) * l[second + 1];
      double a = (z[row] - l[fourth] * d - l[third] * c - l[second] * b) * l[second - width];
      z[row] = a;
      z[row + 1] = b;
      z[row + 2] = c;
      z[row + 3] = d;
      subtractFour(l, i * width, width, first, i, a, b, c, d);
    }
    for (int i = width % 4 - 1; i >= 0; i--) {
      z[first + i] *= l[i * width + i];
      subtractMultiple(z[first + i], l, i * width, first, i);
    }
  }
}
