package org.tangentia.manifolds.internal.positive;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.tangentia.manifolds.internal.BasisBuilder;

/**
 * Bases of the tangent spaces of {@link Multinomial}. Each vector raises one entry, and restores
 * the sums with entries that are at least as large. So an entry near 0 keeps its own scale.
 */
final class MultinomialBases {
  private MultinomialBases() {}

  /** For fixed column sums: each entry moves against the largest one of its column. */
  static Optional<DMatrixSparseCSC> ofColumns(DMatrixRMaj x) {
    BasisBuilder basis = new BasisBuilder(x);
    for (int j = 0; j < x.numCols; j++) {
      int largest = 0;
      for (int i = 1; i < x.numRows; i++) {
        largest = x.get(i, j) > x.get(largest, j) ? i : largest;
      }
      for (int i = 0; i < x.numRows; i++) {
        if (i != largest) {
          basis.set(x.getIndex(i, j), 1);
          basis.set(x.getIndex(largest, j), -1);
          basis.endVector();
        }
      }
    }
    return basis.build();
  }

  /**
   * For fixed row and column sums. The entries are the edges of a bipartite graph of the rows and
   * columns. Each edge outside a maximum spanning tree closes a cycle in it, along which entries
   * rise and fall in turn.
   */
  static Optional<DMatrixSparseCSC> ofCycles(DMatrixRMaj x) {
    SpanningTree tree = new SpanningTree(x);
    BasisBuilder basis = new BasisBuilder(x);
    for (int entry = 0; entry < x.getNumElements() && !basis.isTooLarge(); entry++) {
      int a = entry / x.numCols;
      int b = x.numRows + entry % x.numCols;
      if (tree.parent[a] == b || tree.parent[b] == a) {
        continue;
      }
      basis.set(entry, 1);
      // Both ends climb until they meet. The first edge from either end falls.
      while (a != b) {
        if (tree.depth[a] > tree.depth[b]) {
          basis.set(tree.edge(a, tree.parent[a]), tree.isRow(a) ? -1 : 1);
          a = tree.parent[a];
        } else {
          basis.set(tree.edge(b, tree.parent[b]), tree.isRow(b) ? 1 : -1);
          b = tree.parent[b];
        }
      }
      basis.endVector();
    }
    return basis.build();
  }

  /** A maximum spanning tree, by Prim's method. Its vertices are the rows and then the columns. */
  private static final class SpanningTree {
    private final DMatrixRMaj x;
    final int[] parent;
    final int[] depth;

    SpanningTree(DMatrixRMaj x) {
      this.x = x;
      int vertices = x.numRows + x.numCols;
      parent = new int[vertices];
      depth = new int[vertices];
      boolean[] joined = new boolean[vertices];
      double[] heaviest = new double[vertices];
      Arrays.fill(heaviest, Double.NEGATIVE_INFINITY);
      for (int v = 0, next; v >= 0; v = next) {
        joined[v] = true;
        next = -1;
        for (int w = 0; w < vertices; w++) {
          if (joined[w]) {
            continue;
          }
          if (isRow(v) != isRow(w) && x.data[edge(v, w)] > heaviest[w]) {
            heaviest[w] = x.data[edge(v, w)];
            parent[w] = v;
            depth[w] = depth[v] + 1;
          }
          next = next < 0 || heaviest[w] > heaviest[next] ? w : next;
        }
      }
    }

    boolean isRow(int vertex) {
      return vertex < x.numRows;
    }

    /** Returns the index of the entry that joins a row and a column, given in either order. */
    int edge(int v, int w) {
      return x.getIndex(Math.min(v, w), Math.max(v, w) - x.numRows);
    }
  }
}
