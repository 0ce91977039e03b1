package org.tangentia.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;

/**
 * An order of elimination that keeps a Cholesky factor sparse: always a vertex with the fewest
 * neighbours, until the rest of the graph is so dense that a dense factorization is faster.
 * Consecutive vertices with the same neighbours, such as the coordinates of one point, go as one
 * group.
 */
final class MinimumDegree {
  /** A vertex of degree d takes about as long as a dense row of this many times d entries. */
  private static final int DENSE_ADVANTAGE = 9;

  /**
   * Up to so many vertices of one group share their scattered updates, and so take less time each.
   */
  private static final int SHARING_VERTICES = 3;

  /** The steps after which a graph whose rest is still too large is given up. */
  private static final long PATIENCE = 1L << 32;

  /** The place of each vertex in the order. */
  final int[] place;

  /**
   * Consecutive columns of the factor with one pattern.
   *
   * @param rows the places of its own columns and then of their later neighbours, ascending
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared, and nothing changes the array.
  record Supernode(int width, int[] rows) {}

  /** The columns that are eliminated sparsely, in their order. */
  final List<Supernode> supernodes = new ArrayList<>();

  /** The first vertex of each group, and then the number of vertices. */
  private final int[] starts;

  private final int[][] neighbours;

  /** The number of vertices in the neighbours of each group. */
  private final int[] degrees;

  private final PriorityQueue<Long> queue = new PriorityQueue<>();

  /** Groups with so many neighbours that they go last, and their lists are not kept up. */
  private final BitSet hubs = new BitSet();

  private MinimumDegree(DMatrixSparseCSC a) {
    int n = a.numCols;
    place = new int[n];
    Arrays.fill(place, -1);
    starts = IntStream.rangeClosed(0, n).filter(v -> v == 0 || v == n || !areTwins(a, v)).toArray();
    int[] group = new int[n];
    neighbours = new int[starts.length - 1][];
    degrees = new int[neighbours.length];
    for (int g = 0; g < neighbours.length; g++) {
      Arrays.fill(group, starts[g], starts[g + 1], g);
    }
    int[] buffer = new int[n];
    for (int g = 0; g < neighbours.length; g++) {
      int length = 0;
      for (int p = a.col_idx[starts[g]]; p < a.col_idx[starts[g] + 1]; p++) {
        int other = group[a.nz_rows[p]];
        if (other != g && (length == 0 || buffer[length - 1] != other)) {
          buffer[length++] = other;
        }
      }
      neighbours[g] = Arrays.copyOf(buffer, length);
      hubs.set(g, length > 10 * Math.sqrt(neighbours.length));
      enqueue(g);
    }
  }

  /** Whether v and the vertex before it are neighbours with one pattern. */
  private static boolean areTwins(DMatrixSparseCSC a, int v) {
    return Arrays.equals(
            a.nz_rows, a.col_idx[v - 1], a.col_idx[v], a.nz_rows, a.col_idx[v], a.col_idx[v + 1])
        && a.isAssigned(v - 1, v);
  }

  /**
   * Orders a symmetric pattern with sorted indices, or returns nothing if its factor would exceed
   * so many bytes.
   */
  static Optional<MinimumDegree> of(DMatrixSparseCSC a, long room) {
    MinimumDegree order = new MinimumDegree(a);
    return order.eliminate(room) ? Optional.of(order) : Optional.empty();
  }

  private int width(int g) {
    return starts[g + 1] - starts[g];
  }

  private void enqueue(int g) {
    if (!hubs.get(g)) {
      degrees[g] = 0;
      for (int other : neighbours[g]) {
        degrees[g] += width(other);
      }
      queue.add((long) degrees[g] << 32 | g);
    }
  }

  private boolean eliminate(long room) {
    int n = place.length;
    int[] buffer = new int[neighbours.length];
    List<Integer> eliminated = new ArrayList<>();
    int placed = 0;
    long entries = 0;
    long work = 0;
    for (Long head = queue.poll(); head != null; head = queue.poll()) {
      int g = head.intValue();
      if (place[starts[g]] >= 0 || degrees[g] != head >> 32) {
        continue;
      }
      if ((long) DENSE_ADVANTAGE * degrees[g]
          > (long) Math.min(SHARING_VERTICES, width(g)) * (n - placed)) {
        break;
      }
      if (bytes(entries, 0) > room || (work > PATIENCE && bytes(entries, n - placed) > room)) {
        return false;
      }
      for (int v = starts[g]; v < starts[g + 1]; v++) {
        place[v] = placed++;
      }
      eliminated.add(g);
      entries += (long) width(g) * (width(g) + degrees[g]);
      for (int u : neighbours[g]) {
        if (!hubs.get(u)) {
          neighbours[u] = union(neighbours[u], neighbours[g], u, g, buffer);
          work += neighbours[u].length + neighbours[g].length;
          enqueue(u);
        }
      }
    }
    for (int v = 0, next = placed; v < n; v++) {
      place[v] = place[v] < 0 ? next++ : place[v];
    }
    eliminated.forEach(this::addSupernode);
    return bytes(entries, n - placed) <= room;
  }

  /**
   * Adds a group's columns, to the last supernode if that has exactly their pattern below its own
   * columns.
   */
  private void addSupernode(int g) {
    int[] rows = new int[width(g) + degrees[g]];
    int length = addPlaces(g, rows, 0);
    for (int other : neighbours[g]) {
      length = addPlaces(other, rows, length);
    }
    Arrays.sort(rows);
    Supernode last =
        supernodes.isEmpty() ? new Supernode(0, new int[0]) : supernodes.get(supernodes.size() - 1);
    if (Arrays.equals(last.rows, last.width, last.rows.length, rows, 0, rows.length)) {
      supernodes.set(supernodes.size() - 1, new Supernode(last.width + width(g), last.rows));
    } else {
      supernodes.add(new Supernode(width(g), rows));
    }
  }

  private int addPlaces(int g, int[] rows, int length) {
    System.arraycopy(place, starts[g], rows, length, width(g));
    return length + width(g);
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
