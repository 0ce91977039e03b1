package org.tangentia.problems.internal.poses;

import org.ejml.data.DMatrixRMaj;
import org.tangentia.linalg.EjmlBackend;
import org.tangentia.problems.internal.matrix.NormalForms;

/** Rotations of the plane and of space, each stored by rows at some offset of an array. */
final class SmallRotations {
  /** Newton's iteration for the polar factor ends after a change with this squared norm. */
  private static final double LAST_CHANGE = 1e-16;

  /** With its scaling, that takes at most so many steps. */
  private static final int MOST_STEPS = 12;

  /** Below this determinant, at unit norm, the nearest rotation is left to an SVD. */
  private static final double LEAST_DETERMINANT = 1e-6;

  /** The square of a shorter length loses digits by underflow. */
  private static final double LEAST_LENGTH = 1e-150;

  private SmallRotations() {}

  /** Stores the rotation by an angle. */
  static void fromAngle(double angle, double[] r, int at) {
    r[at] = Math.cos(angle);
    r[at + 2] = Math.sin(angle);
    r[at + 1] = -r[at + 2];
    r[at + 3] = r[at];
  }

  /** Stores the rotation of a quaternion, which need not have unit length. */
  static void fromQuaternion(double x, double y, double z, double w, double[] r, int at) {
    double s = 2 / (x * x + y * y + z * z + w * w);
    r[at] = 1 - s * (y * y + z * z);
    r[at + 1] = s * (x * y - z * w);
    r[at + 2] = s * (x * z + y * w);
    r[at + 3] = s * (x * y + z * w);
    r[at + 4] = 1 - s * (x * x + z * z);
    r[at + 5] = s * (y * z - x * w);
    r[at + 6] = s * (x * z - y * w);
    r[at + 7] = s * (y * z + x * w);
    r[at + 8] = 1 - s * (x * x + y * y);
  }

  /** Stores the angle of a rotation of the plane, or the unit quaternion (x, y, z, w), w ≥ 0. */
  static void toParameters(int d, double[] r, double[] out, int at) {
    if (d == 2) {
      out[at] = Math.atan2(r[2], r[0]);
      return;
    }
    // Each row of 4qqᵀ is a multiple of q. The one with the largest diagonal entry is the most
    // accurate.
    double trace = r[0] + r[4] + r[8];
    double[] row = {r[7] - r[5], r[2] - r[6], r[3] - r[1], 1 + trace};
    int i = r[0] >= Math.max(r[4], r[8]) ? 0 : r[4] >= r[8] ? 1 : 2;
    if (r[4 * i] > trace) {
      row[3] = row[i];
      for (int j = 0; j < 3; j++) {
        row[j] = r[3 * i + j] + r[3 * j + i] + (i == j ? 1 - trace : 0);
      }
    }
    double length =
        Math.sqrt(row[0] * row[0] + row[1] * row[1] + row[2] * row[2] + row[3] * row[3]);
    for (int j = 0; j < 4; j++) {
      out[at + j] = row[j] / Math.copySign(length, row[3]);
    }
  }

  static double determinant(int d, double[] r, int at) {
    if (d == 2) {
      return r[at] * r[at + 3] - r[at + 1] * r[at + 2];
    }
    double[] cofactors = new double[3];
    cross(r, at + 3, at + 6, cofactors, 0);
    return r[at] * cofactors[0] + r[at + 1] * cofactors[1] + r[at + 2] * cofactors[2];
  }

  /** Stores the cross product of two rows, which is the cofactors of the third. */
  private static void cross(double[] r, int u, int v, double[] out, int at) {
    out[at] = r[u + 1] * r[v + 2] - r[u + 2] * r[v + 1];
    out[at + 1] = r[u + 2] * r[v] - r[u] * r[v + 2];
    out[at + 2] = r[u] * r[v + 1] - r[u + 1] * r[v];
  }

  /** Replaces a matrix by the nearest rotation. */
  static void project(int d, double[] r, int at) {
    if (d == 2) {
      double cos = r[at] + r[at + 3];
      double sin = r[at + 2] - r[at + 1];
      double length = Math.sqrt(cos * cos + sin * sin);
      boolean hasDirection = length > LEAST_LENGTH;
      r[at] = hasDirection ? cos / length : 1;
      r[at + 2] = hasDirection ? sin / length : 0;
      r[at + 1] = -r[at + 2];
      r[at + 3] = r[at];
      return;
    }
    double[] next = new double[9];
    for (int step = 0; step < MOST_STEPS; step++) {
      double square = 0;
      double cofactors = 0;
      cross(r, at + 3, at + 6, next, 0);
      cross(r, at + 6, at, next, 3);
      cross(r, at, at + 3, next, 6);
      for (int k = 0; k < 9; k++) {
        square += r[at + k] * r[at + k];
        cofactors += next[k] * next[k];
      }
      double determinant = r[at] * next[0] + r[at + 1] * next[1] + r[at + 2] * next[2];
      if (!(determinant > LEAST_DETERMINANT * square * Math.sqrt(square) && cofactors > 0)) {
        break;
      }
      // The mean of X and X⁻ᵀ, each scaled to the norm of a rotation.
      double own = 0.5 * Math.sqrt(3 / square);
      double inverse = 0.5 * Math.sqrt(3 / cofactors);
      double change = 0;
      for (int k = 0; k < 9; k++) {
        double moved = own * r[at + k] + inverse * next[k];
        change += (moved - r[at + k]) * (moved - r[at + k]);
        r[at + k] = moved;
      }
      if (change <= LAST_CHANGE) {
        return;
      }
    }
    System.arraycopy(r, at, next, 0, 9);
    DMatrixRMaj nearest =
        NormalForms.nearestOrthonormal(DMatrixRMaj.wrap(3, 3, next), true, new EjmlBackend());
    System.arraycopy(nearest.data, 0, r, at, 9);
  }
}
