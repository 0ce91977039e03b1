package org.tangentia.problems.internal.graph;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Matrices;

/** Converts between rotation matrices and the angles or quaternions of g2o files. */
final class RotationParameters {
  /** An edge in the plane is the row i, j, x, y, angle. */
  static final int PLANAR_COLUMNS = 5;

  /** An edge in space is the row i, j, x, y, z, qx, qy, qz, qw. */
  static final int SPATIAL_COLUMNS = 9;

  private RotationParameters() {}

  /** Returns an edge's rotation. Its quaternion need not have unit length. */
  static DMatrixRMaj toMatrix(double[] edge) {
    if (edge.length == PLANAR_COLUMNS) {
      double cos = Math.cos(edge[4]);
      double sin = Math.sin(edge[4]);
      return DMatrixRMaj.wrap(2, 2, new double[] {cos, -sin, sin, cos});
    }
    double x = edge[5];
    double y = edge[6];
    double z = edge[7];
    double w = edge[8];
    // R = I + 2(wK + K²)/|q|², where K is the cross product with (x, y, z).
    DMatrixRMaj k = DMatrixRMaj.wrap(3, 3, new double[] {0, -z, y, z, 0, -x, -y, x, 0});
    return Matrices.add(
        CommonOps_DDRM.identity(3),
        2 / (x * x + y * y + z * z + w * w),
        Matrices.add(CommonOps_DDRM.mult(k, k, null), w, k));
  }

  /**
   * Returns the angle of a rotation of the plane, or the unit quaternion (x, y, z, w) with w ≥ 0.
   */
  static double[] fromMatrix(DMatrixRMaj r) {
    if (r.numRows == 2) {
      return new double[] {Math.atan2(r.get(1, 0), r.get(0, 0))};
    }
    // Each row of 4qqᵀ is a multiple of q. The one with the largest diagonal entry is the most
    // accurate.
    double trace = CommonOps_DDRM.trace(r);
    double[][] outer = new double[4][4];
    outer[3][3] = 1 + trace;
    int best = 3;
    for (int i = 0; i < 3; i++) {
      for (int j = 0; j < 3; j++) {
        outer[i][j] = r.get(i, j) + r.get(j, i) + (i == j ? 1 - trace : 0);
      }
      outer[i][3] = r.get((i + 2) % 3, (i + 1) % 3) - r.get((i + 1) % 3, (i + 2) % 3);
      outer[3][i] = outer[i][3];
      best = outer[i][i] > outer[best][best] ? i : best;
    }
    DMatrixRMaj q = new DMatrixRMaj(outer[best]);
    return Matrices.scale(Math.copySign(1 / Matrices.norm(q), q.get(3)), q).data;
  }
}
