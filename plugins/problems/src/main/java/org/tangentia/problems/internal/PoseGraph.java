package org.tangentia.problems.internal;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.Data;
import org.tangentia.spi.Matrices;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/**
 * The relative rotations Rᵢⱼ of a pose graph, as the sparse B with (BY)ₑ = Yⱼ − RᵢⱼᵀYᵢ for Yᵢ =
 * Rᵢᵀ.
 */
final class PoseGraph {
  final int d;
  final Ids ids;
  final DMatrixSparseCSC incidence;

  /** For each vertex, the first one of its connected component. */
  final int[] roots;

  PoseGraph(Settings settings, Setting<Data> setting) {
    DMatrixRMaj edges = Forms.dense(settings.get(setting).matrix(Map.of("format", "g2o")));
    if (edges.numCols != 5 && edges.numCols != 9) {
      throw settings.invalid(
          setting,
          "must be a g2o file, or have rows i j x y angle or i j x y z qx qy qz qw; it has "
              + edges.numCols
              + " columns");
    }
    d = edges.numCols == 5 ? 2 : 3;
    ids =
        new Ids(DoubleStream.concat(Ids.column(edges, 0), Ids.column(edges, 1)), settings, setting);
    roots = IntStream.range(0, ids.count()).toArray();
    DMatrixSparseTriplet entries =
        new DMatrixSparseTriplet(d * edges.numRows, d * ids.count(), (d + d * d) * edges.numRows);
    for (int e = 0; e < edges.numRows; e++) {
      int i = ids.indexOf(edges.get(e, 0));
      int j = ids.indexOf(edges.get(e, 1));
      DMatrixRMaj rotation = rotation(Forms.rows(edges, e, 1).data);
      if (!Matrices.isFinite(rotation)) {
        throw settings.invalid(setting, "has a zero quaternion in edge " + (e + 1));
      }
      for (int row = 0; row < d; row++) {
        entries.addItem(d * e + row, d * j + row, 1);
        for (int k = 0; k < d; k++) {
          entries.addItem(d * e + row, d * i + k, -rotation.get(k, row));
        }
      }
      int first = root(i);
      int second = root(j);
      roots[Math.max(first, second)] = Math.min(first, second);
    }
    Arrays.setAll(roots, this::root);
    incidence = Forms.compress(entries);
  }

  private int root(int vertex) {
    int v = vertex;
    for (; roots[v] != v; v = roots[v]) {
      roots[v] = roots[roots[v]];
    }
    return v;
  }

  private static DMatrixRMaj rotation(double[] edge) {
    if (edge.length == 5) {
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
  static double[] parameters(DMatrixRMaj r) {
    if (r.numRows == 2) {
      return new double[] {Math.atan2(r.get(1, 0), r.get(0, 0))};
    }
    // These are the rows of 4qqᵀ, and the one with the largest diagonal entry is the most accurate.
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

  /** Transposes each block of a stack. */
  DMatrixRMaj flip(DMatrixRMaj x) {
    DMatrixRMaj y = x.createLike();
    for (int top = 0; top < x.numRows; top += d) {
      for (int i = 0; i < d; i++) {
        for (int j = 0; j < d; j++) {
          y.data[(top + i) * d + j] = x.data[(top + j) * d + i];
        }
      }
    }
    return y;
  }

  DMatrixRMaj block(DMatrixRMaj x, int i) {
    return Forms.rows(x, d * i, d);
  }
}
