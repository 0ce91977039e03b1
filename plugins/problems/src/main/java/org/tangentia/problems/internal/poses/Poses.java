package org.tangentia.problems.internal.poses;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * Converts between two layouts. A point of the manifold has the rotations Rᵢ stacked, and below
 * them a row for each translation. The matrix Y has, for one pose after another, the rows of Rᵢᵀ
 * and then tᵢᵀ. In Y the residuals are a sparse matrix times Y, and Y may get more columns.
 */
record Poses(PoseGraph graph) {
  DMatrixRMaj toY(DMatrixRMaj x) {
    return permuted(x, true);
  }

  DMatrixRMaj toPoint(DMatrixRMaj y) {
    return permuted(y, false);
  }

  private DMatrixRMaj permuted(DMatrixRMaj given, boolean toY) {
    int d = graph.dimension;
    int block = graph.blockSize() * d;
    DMatrixRMaj result = given.createLike();
    for (int k = 0; k < block; k++) {
      boolean isRotation = k < d * d;
      int inPoint = isRotation ? k % d * d + k / d : graph.vertices() * d * d + k % d;
      int stride = isRotation ? d * d : d;
      for (int inY = k; inY < result.data.length; inY += block, inPoint += stride) {
        result.data[toY ? inY : inPoint] = given.data[toY ? inPoint : inY];
      }
    }
    return result;
  }

  /**
   * Returns a row for each pose: its id, its translation if it has one, and its angle or
   * quaternion. The first pose of each connected component is the origin.
   */
  DMatrixRMaj table(DMatrixRMaj y) {
    int d = graph.dimension;
    int block = graph.blockSize() * d;
    int shift = graph.hasTranslations ? d : 0;
    DMatrixRMaj table = new DMatrixRMaj(graph.vertices(), shift + (d == 2 ? 1 : 4));
    double[] relative = new double[d * d];
    for (int v = 0; v < graph.vertices(); v++) {
      int root = graph.roots[v] * block;
      for (int k = 0; k < d * d; k++) {
        relative[k] = dot(y.data, root + k / d * d, v * block + k % d * d);
      }
      for (int i = 0; i < shift; i++) {
        for (int k = 0; k < d; k++) {
          table.data[v * table.numCols + i] +=
              y.data[root + i * d + k] * (y.data[v * block + d * d + k] - y.data[root + d * d + k]);
        }
      }
      SmallRotations.toParameters(d, relative, table.data, v * table.numCols + shift);
    }
    List<String> names = new ArrayList<>(List.of("id", "x", "y", "z").subList(0, 1 + shift));
    names.addAll(d == 2 ? List.of("angle") : List.of("qx", "qy", "qz", "qw"));
    return graph.ids.label(table, names);
  }

  private double dot(double[] y, int first, int second) {
    double sum = y[first] * y[second] + y[first + 1] * y[second + 1];
    return graph.dimension == 2 ? sum : sum + y[first + 2] * y[second + 2];
  }
}
