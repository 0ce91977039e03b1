package org.tangentia.formula.internal.fusion;

/** The logarithm on arrays, on the terms of {@link Exponentials}. */
final class Logarithms {
  private static final long ROOT_OF_HALF = Double.doubleToRawLongBits(Math.sqrt(0.5));

  private Logarithms() {}

  static void log(double[] x, double[] z, int n, Workspace workspace) {
    double[] f = workspace.temporary(0, n);
    split(x, 0, f, z, n);
    series(f, z, n, workspace);
    for (int i = 0; i < n; i++) {
      if (!(x[i] >= Double.MIN_NORMAL && x[i] <= Double.MAX_VALUE)) {
        z[i] = Math.log(x[i]);
      }
    }
  }

  /** With u the rounded 1 + x, log(1 + x) is log u plus the rounding error divided by u. */
  static void log1p(double[] x, double[] z, int n, Workspace workspace) {
    double[] f = workspace.temporary(0, n);
    split(x, 1, f, z, n);
    series(f, z, n, workspace);
    for (int i = 0; i < n; i++) {
      double u = 1 + x[i];
      z[i] += (x[i] - (u - 1)) / u;
    }
    for (int i = 0; i < n; i++) {
      if (!(x[i] > -1 && x[i] <= Double.MAX_VALUE) || x[i] == 0) {
        z[i] = Math.log1p(x[i]);
      }
    }
  }

  /** Writes shift + x as 2ᵏ(1 + f), with 1 + f between √½ and √2. */
  private static void split(double[] x, double shift, double[] f, double[] exponents, int n) {
    for (int i = 0; i < n; i++) {
      long bits = Double.doubleToRawLongBits(shift + x[i]);
      long k = (bits - ROOT_OF_HALF) >> 52;
      f[i] = Double.longBitsToDouble(bits - (k << 52)) - 1;
      exponents[i] = (int) k;
    }
  }

  /**
   * Turns k in z into k log 2 + log(1 + f). With s = f/(2 + f), the latter is 2 artanh s = 2s +
   * s³q(s²). And 2s = f − sf, so the rounding errors of s touch only small terms.
   */
  private static void series(double[] f, double[] z, int n, Workspace workspace) {
    double[] s = workspace.temporary(1, n);
    double[] q = workspace.temporary(2, n);
    for (int i = 0; i < n; i++) {
      s[i] = f[i] / (2 + f[i]);
    }
    // For |s| ≤ 0.172, the term 2s²³/23 is below 1e-18 of the sum.
    for (int i = 0; i < n; i++) {
      double t = s[i] * s[i];
      q[i] = (((2.0 / 21 * t + 2.0 / 19) * t + 2.0 / 17) * t + 2.0 / 15) * t + 2.0 / 13;
    }
    for (int i = 0; i < n; i++) {
      double t = s[i] * s[i];
      q[i] =
          (((((q[i] * t + 2.0 / 11) * t + 2.0 / 9) * t + 2.0 / 7) * t + 2.0 / 5) * t + 2.0 / 3) * t;
    }
    for (int i = 0; i < n; i++) {
      double k = z[i];
      z[i] = k * Exponentials.LN2_HIGH + (f[i] - (s[i] * (f[i] - q[i]) - k * Exponentials.LN2_LOW));
    }
  }
}
