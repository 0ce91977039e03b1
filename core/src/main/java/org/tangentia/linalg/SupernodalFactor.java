package org.tangentia.linalg;

import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.ejml.data.DMatrixSparseCSC;
import org.tangentia.spi.Backend;

/**
 * The numeric factorization A + shift · I = LLᵀ. It is left-looking: each supernode subtracts its
 * descendants from itself, in a fixed order. So subtrees can be factored at the same time, and the
 * factor does not depend on the number of threads.
 */
final class SupernodalFactor {
  private final Supernodes tree;
  private final DMatrixSparseCSC a;
  private final double shift;
  private final Backend backend;
  private final Panel[] panels;
  private final Queue<Workspace> idle = new ConcurrentLinkedQueue<>();
  private volatile boolean hasFailed;

  private static final class Workspace {
    /** The row of the current panel for each place. */
    final int[] rowAt;

    final int[] targets;

    Workspace(int columns) {
      rowAt = new int[columns];
      targets = new int[columns];
    }
  }

  private SupernodalFactor(Supernodes tree, DMatrixSparseCSC a, double shift, Backend backend) {
    this.tree = tree;
    this.a = a;
    this.shift = shift;
    this.backend = backend;
    panels = new Panel[tree.count()];
  }

  /** Returns the panels of L, or nothing if the matrix is not positive definite. */
  static Optional<Panel[]> compute(
      Supernodes tree, TreeSchedule schedule, DMatrixSparseCSC a, double shift, Backend backend) {
    SupernodalFactor factor = new SupernodalFactor(tree, a, shift, backend);
    schedule.upward(factor::factorRange);
    return factor.hasFailed ? Optional.empty() : Optional.of(factor.panels);
  }

  private void factorRange(TreeSchedule.Range range) {
    Workspace known = idle.poll();
    Workspace work = known == null ? new Workspace(tree.places.length) : known;
    for (int s = range.first(); s < range.end() && !hasFailed; s++) {
      panels[s] = load(s, work.rowAt);
      for (int u = tree.updateStarts[s]; u < tree.updateStarts[s + 1]; u += 3) {
        update(panels[s], u, work);
      }
      if (!panels[s].factor(work.targets, backend)) {
        hasFailed = true;
      }
    }
    idle.add(work);
  }

  private Panel load(int s, int[] rowAt) {
    int first = tree.firsts[s];
    int width = tree.width(s);
    int[] rows = tree.rows[s];
    for (int j = 0; j < width; j++) {
      rowAt[first + j] = j;
    }
    for (int i = 0; i < rows.length; i++) {
      rowAt[rows[i]] = width + i;
    }
    Panel panel = new Panel(width, tree.height(s));
    for (int j = 0; j < width; j++) {
      int column = tree.columns[first + j];
      panel.entries[j * width + j] = shift;
      for (int p = a.col_idx[column], end = a.col_idx[column + 1]; p < end; p++) {
        int place = tree.places[a.nz_rows[p]];
        if (place >= first + j) {
          panel.entries[rowAt[place] * width + j] += a.nz_values[p];
        }
      }
    }
    return panel;
  }

  private void update(Panel panel, int u, Workspace work) {
    int source = tree.updates[u];
    int from = tree.updates[u + 1];
    int[] rows = tree.rows[source];
    for (int i = from; i < rows.length; i++) {
      work.targets[i - from] = work.rowAt[rows[i]];
    }
    panel.subtract(
        panels[source],
        tree.width(source) + from,
        work.targets,
        tree.updates[u + 2] - from,
        backend);
  }
}
