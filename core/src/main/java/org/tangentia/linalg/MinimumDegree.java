package org.tangentia.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import org.ejml.data.DMatrixSparseCSC;

/**
 * An order of elimination that keeps a Cholesky factor sparse: always a vertex with the fewest
 * neighbours, until the rest of the graph is so dense that a dense factorization is faster.
 */
final class MinimumDegree {
  /** A vertex of degree d takes about as long as a dense row of this many times d entries. */
  private static final int DENSE_ADVANTAGE = 12;

  /** The steps after which a graph whose rest is still too large is given up. */
  private static final long PATIENCE = 1L << 32;

  /** The place of each vertex in the order. */
  final int[] place;

  /** For each vertex that is eliminated sparsely, the places of its later neighbours, ascending. */
  final List<int[]> columns = new ArrayList<>();

  private final int[][] neighbours;
  private final PriorityQueue<Long> queue = new PriorityQueue<>();

  /** Vertices with so many neighbours that they go last, and their lists are not kept up. */
  private final BitSet hubs = new BitSet();

  private MinimumDegree(DMatrixSparseCSC a) {
    int n = a.numCols;
    place = new int[n];
    neighbours = new int[n][];
    Arrays.fill(place, -1);
    for (int v = 0; v < n; v++) {
      int[] column = Arrays.copyOfRange(a.nz_rows, a.col_idx[v], a.col_idx[v + 1]);
      neighbours[v] = union(column, new int[0], v, v, column);
      hubs.set(v, neighbours[v].length > 10 * Math.sqrt(n));
      enqueue(v);
    }
  }

  /** Orders a symmetric pattern, or returns nothing if its factor would exceed so many bytes. */
  static Optional<MinimumDegree> of(DMatrixSparseCSC a, long room) {
    MinimumDegree order = new MinimumDegree(a);
    return order.eliminate(room) ? Optional.of(order) : Optional.empty();
  }

  private void enqueue(int v) {
    if (!hubs.get(v)) {
      queue.add((long) neighbours[v].length << 32 | v);
    }
  }

  private boolean eliminate(long room) {
    int n = place.length;
    int[] buffer = new int[n];
    long entries = 0;
    long work = 0;
    for (Long head = queue.poll(); head != null; head = queue.poll()) {
      int v = head.intValue();
      int[] around = neighbours[v];
      if (place[v] >= 0 || around.length != head >> 32) {
        continue;
      }
      int rest = n - columns.size();
      if ((long) DENSE_ADVANTAGE * around.length > rest) {
        break;
      }
      if (bytes(entries, 0) > room || (work > PATIENCE && bytes(entries, rest) > room)) {
        return false;
      }
      place[v] = columns.size();
      columns.add(around);
      entries += around.length;
      for (int u : around) {
        if (!hubs.get(u)) {
          neighbours[u] = union(neighbours[u], around, u, v, buffer);
          work += neighbours[u].length + around.length;
          enqueue(u);
        }
      }
    }
    for (int v = 0, next = columns.size(); v < n; v++) {
      place[v] = place[v] < 0 ? next++ : place[v];
    }
    for (int[] column : columns) {
      Arrays.setAll(column, i -> place[column[i]]);
      Arrays.sort(column);
    }
    return bytes(entries, n - columns.size()) <= room;
  }

  /** A back end needs three copies of the dense part. */
  private static double bytes(long entries, int dense) {
    return 12.0 * entries + 24.0 * dense * dense;
  }

  /** Merges two ascending lists, without u and v. */
  private static int[] union(int[] a, int[] b, int u, int v, int[] buffer) {
    int length = 0;
    for (int i = 0, j = 0; i < a.length || j < b.length; ) {
      int x = i < a.length ? a[i] : Integer.MAX_VALUE;
      int y = j < b.length ? b[j] : Integer.MAX_VALUE;
      int least = Math.min(x, y);
      i += x <= y ? 1 : 0;
      j += y <= x ? 1 : 0;
      if (least != u && least != v) {
        buffer[length++] = least;
      }
    }
    return Arrays.copyOf(buffer, length);
  }
}
