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
 * The measured relative rotations Rᵢⱼ of a pose graph, as a sparse block incidence matrix B. If Y
 * stacks the blocks Yᵢ = Rᵢᵀ, the residual of the edge e = (i, j) is (BY)ₑ = Yⱼ − RᵢⱼᵀYᵢ.
 */
final class PoseGraph {
  /** The d of the rotations SO(d): 2 or 3. */
  final int dimension;

  final Ids ids;
  final DMatrixSparseCSC incidence;

  /** For each vertex, the first one of its connected component. */
  final int[] roots;

  PoseGraph(Settings settings, Setting<Data> setting) {
    DMatrixRMaj edges = DenseMatrices.dense(settings.get(setting).matrix(Map.of("format", "g2o")));
    if (edges.numCols != RotationParameters.PLANAR_COLUMNS
        && edges.numCols != RotationParameters.SPATIAL_COLUMNS) {
      throw settings.invalid(
          setting,
          "must be a g2o file, or have rows i j x y angle or i j x y z qx qy qz qw; it has "
              + edges.numCols
              + " columns");
    }
    dimension = edges.numCols == RotationParameters.PLANAR_COLUMNS ? 2 : 3;
    ids =
        new Ids(DoubleStream.concat(Ids.column(edges, 0), Ids.column(edges, 1)), settings, setting);
    roots = IntStream.range(0, ids.count()).toArray();
    DMatrixSparseTriplet entries =
        new DMatrixSparseTriplet(
            dimension * edges.numRows,
            dimension * ids.count(),
            (dimension + dimension * dimension) * edges.numRows);
    for (int e = 0; e < edges.numRows; e++) {
      int i = ids.indexOf(edges.get(e, 0));
      int j = ids.indexOf(edges.get(e, 1));
      DMatrixRMaj rotation = RotationParameters.toMatrix(DenseMatrices.rows(edges, e, 1).data);
      if (!Matrices.isFinite(rotation)) {
        throw settings.invalid(setting, "has a zero quaternion in edge " + (e + 1));
      }
      for (int row = 0; row < dimension; row++) {
        entries.addItem(dimension * e + row, dimension * j + row, 1);
        for (int k = 0; k < dimension; k++) {
          entries.addItem(dimension * e + row, dimension * i + k, -rotation.get(k, row));
        }
      }
      int first = root(i);
      int second = root(j);
      roots[Math.max(first, second)] = Math.min(first, second);
    }
    Arrays.setAll(roots, this::root);
    incidence = SparseMatrices.fromTriplets(entries);
  }

  /** The find operation of union–find, with path halving. */
  private int root(int vertex) {
    int v = vertex;
    for (; roots[v] != v; v = roots[v]) {
      roots[v] = roots[roots[v]];
    }
    return v;
  }

  /** Transposes each d × d block of a stack, which converts between the Rᵢ and the Yᵢ. */
  DMatrixRMaj transposeBlocks(DMatrixRMaj x) {
    DMatrixRMaj y = x.createLike();
    for (int top = 0; top < x.numRows; top += dimension) {
      for (int i = 0; i < dimension; i++) {
        for (int j = 0; j < dimension; j++) {
          y.data[(top + i) * dimension + j] = x.data[(top + j) * dimension + i];
        }
      }
    }
    return y;
  }

  DMatrixRMaj block(DMatrixRMaj x, int i) {
    return DenseMatrices.rows(x, dimension * i, dimension);
  }
}
