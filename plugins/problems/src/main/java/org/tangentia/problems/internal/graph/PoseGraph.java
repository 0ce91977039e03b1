package org.tangentia.problems.internal.graph;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.tangentia.problems.internal.Ids;
import org.tangentia.problems.internal.matrix.DenseMatrices;
import org.tangentia.problems.internal.matrix.SparseMatrices;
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
    DMatrixRMaj edges = DenseMatrices.dense(settings.get(setting).matrix(Map.of("format", "g2o")));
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
      DMatrixRMaj rotation = RotationParameters.toMatrix(DenseMatrices.rows(edges, e, 1).data);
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
    incidence = SparseMatrices.fromTriplets(entries);
  }

  private int root(int vertex) {
    int v = vertex;
    for (; roots[v] != v; v = roots[v]) {
      roots[v] = roots[roots[v]];
    }
    return v;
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
    return DenseMatrices.rows(x, d * i, d);
  }
}
