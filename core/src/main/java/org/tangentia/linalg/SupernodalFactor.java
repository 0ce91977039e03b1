package org.tangentia.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.tangentia.linalg.MinimumDegree.Supernode;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/**
 * The factor L of one reordered matrix A = LLᵀ. Each supernode is a dense panel, which is factored
 * and then subtracted from the later columns. What is left after the last one, their Schur
 * complement, is factored as a dense matrix by the back end. It is immutable once it has been
 * computed.
 */
final class SupernodalFactor {
  private final int[] place;
  private final List<Supernode> supernodes;
  private final Backend backend;

  /**
   * The entries of each sparse column, at the rows of its supernode. Those above its diagonal are
   * unused.
   */
  private final double[][] columns;

  /** The rows of each sparse column. */
  private final int[][] patterns;

  /** The upper factor of the dense part, and before that the upper triangle of that part. */
  private DMatrixRMaj tail;

  SupernodalFactor(int[] place, List<Supernode> supernodes, Backend backend) {
    this.place = place;
    this.supernodes = supernodes;
    this.backend = backend;
    int sparse = supernodes.stream().mapToInt(Supernode::width).sum();
    columns = new double[sparse][];
    patterns = new int[sparse][];
    for (Supernode node : supernodes) {
      Arrays.fill(patterns, node.rows()[0], node.rows()[0] + node.width(), node.rows());
    }
    tail = new DMatrixRMaj(place.length - sparse, place.length - sparse);
  }

  /** Factors A + shift · I, and returns whether it is positive definite. */
  boolean compute(DMatrixSparseCSC a, double shift) {
    load(a, shift);
    double[] update = new double[place.length];
    int[] positions = new int[place.length];
    for (Supernode node : supernodes) {
      if (!factorPanel(node, update)) {
        return false;
      }
      updateLaterColumns(node, update, positions);
    }
    return tail.numRows == 0 || factorTail();
  }

  private void load(DMatrixSparseCSC a, double shift) {
    double[] work = new double[place.length];
    for (int v = 0; v < place.length; v++) {
      int k = place[v];
      boolean isSparse = k < columns.length;
      double[] target = isSparse ? work : tail.data;
      int offset = isSparse ? 0 : tailOffset(k);
      target[offset + k] += shift;
      for (int p = a.col_idx[v]; p < a.col_idx[v + 1]; p++) {
        int row = place[a.nz_rows[p]];
        if (row >= k) {
          target[offset + row] += a.nz_values[p];
        }
      }
      if (isSparse) {
        int[] rows = patterns[k];
        columns[k] = new double[rows.length];
        for (int p = k - rows[0]; p < rows.length; p++) {
          columns[k][p] = work[rows[p]];
          work[rows[p]] = 0;
        }
      }
    }
  }

  /** The entry (i, k) of a dense column k is at this offset plus i. */
  private int tailOffset(int k) {
    return (k - columns.length) * tail.numCols - columns.length;
  }

  private boolean factorPanel(Supernode node, double[] update) {
    int first = node.rows()[0];
    for (int j = 0; j < node.width(); j++) {
      double[] column = columns[first + j];
      combineColumns(first, j, j, update);
      double pivot = column[j] - update[j];
      if (!(pivot > 0 && Double.isFinite(pivot))) {
        return false;
      }
      double scale = 1 / Math.sqrt(pivot);
      for (int p = j; p < column.length; p++) {
        column[p] = scale * (column[p] - update[p]);
      }
    }
    return true;
  }

  /**
   * Sets the update, from row j on, to Σ Lⱼₖ L₍:ₖ₎ over some columns k of one panel. It takes three
   * at a time, in loops that are vectorized.
   */
  private void combineColumns(int first, int count, int j, double[] update) {
    int length = columns[first].length;
    Arrays.fill(update, j, length, 0);
    int k = first;
    for (; k + 3 <= first + count; k += 3) {
      double[] x = columns[k];
      double[] y = columns[k + 1];
      double[] z = columns[k + 2];
      double a = x[j];
      double b = y[j];
      double c = z[j];
      for (int p = j; p < length; p++) {
        update[p] += a * x[p] + b * y[p] + c * z[p];
      }
    }
    for (; k < first + count; k++) {
      double[] x = columns[k];
      double a = x[j];
      for (int p = j; p < length; p++) {
        update[p] += a * x[p];
      }
    }
  }

  private void updateLaterColumns(Supernode node, double[] update, int[] positions) {
    int[] rows = node.rows();
    for (int j = node.width(), located = -1; j < rows.length; j++) {
      int k = rows[j];
      if (k >= columns.length) {
        subtractColumns(node, j, update, tail.data, tailOffset(k), rows);
        continue;
      }
      // The target's rows include these. Their positions there serve all columns of its supernode.
      int[] theirs = patterns[k];
      for (int p = j, q = 0; located != theirs[0] && p < rows.length; p++) {
        while (theirs[q] != rows[p]) {
          q++;
        }
        positions[p] = q;
      }
      located = theirs[0];
      subtractColumns(node, j, update, columns[k], 0, positions);
    }
  }

  /**
   * Subtracts what a panel gives to the column of its row j. A panel of up to three columns needs
   * no sum in between.
   */
  private void subtractColumns(
      Supernode node, int j, double[] update, double[] target, int offset, int[] positions) {
    int first = node.rows()[0];
    int width = node.width();
    double[] x = columns[first];
    if (width > 3) {
      combineColumns(first, width, j, update);
      for (int p = j; p < x.length; p++) {
        target[offset + positions[p]] -= update[p];
      }
      return;
    }
    double[] y = columns[first + width / 2];
    double[] z = columns[first + width - 1];
    double a = x[j];
    double b = width == 3 ? y[j] : 0;
    double c = width > 1 ? z[j] : 0;
    for (int p = j; p < x.length; p++) {
      target[offset + positions[p]] -= a * x[p] + b * y[p] + c * z[p];
    }
  }

  private boolean factorTail() {
    int n = tail.numRows;
    // The lower triangle is filled in strips, whose transposes stay in cache.
    for (int left = 0; left < n; left += 16) {
      for (int i = left; i < n; i++) {
        for (int j = left; j < Math.min(i, left + 16); j++) {
          tail.data[i * n + j] = tail.data[j * n + i];
        }
      }
    }
    Optional<DMatrixRMaj> r = Matrices.isFinite(tail) ? backend.cholesky(tail) : Optional.empty();
    tail = r.orElse(tail);
    return r.isPresent();
  }

  /** Returns A⁻¹B. */
  DMatrixRMaj solve(DMatrixRMaj b) {
    return b.numCols == 1 ? solveForOne(b) : solveForSeveral(b);
  }

  private DMatrixRMaj solveTail(DMatrixRMaj b) {
    return backend.solveUpper(tail, backend.solveUpperTransposed(tail, b));
  }

  private DMatrixRMaj solveForOne(DMatrixRMaj b) {
    double[] z = new double[place.length];
    for (int v = 0; v < z.length; v++) {
      z[place[v]] = b.data[v];
    }
    for (int k = 0; k < columns.length; k++) {
      int[] rows = patterns[k];
      double[] column = columns[k];
      z[k] /= column[k - rows[0]];
      double known = z[k];
      for (int p = k - rows[0] + 1; p < rows.length; p++) {
        z[rows[p]] -= column[p] * known;
      }
    }
    if (tail.numRows > 0) {
      DMatrixRMaj rest =
          DMatrixRMaj.wrap(tail.numRows, 1, Arrays.copyOfRange(z, columns.length, z.length));
      System.arraycopy(solveTail(rest).data, 0, z, columns.length, tail.numRows);
    }
    for (int k = columns.length - 1; k >= 0; k--) {
      int[] rows = patterns[k];
      double[] column = columns[k];
      double sum = z[k];
      for (int p = k - rows[0] + 1; p < rows.length; p++) {
        sum -= column[p] * z[rows[p]];
      }
      z[k] = sum / column[k - rows[0]];
    }
    DMatrixRMaj x = b.createLike();
    Arrays.setAll(x.data, v -> z[place[v]]);
    return x;
  }

  /** Each row is an array of its own, which lets the JIT use vector instructions. */
  private DMatrixRMaj solveForSeveral(DMatrixRMaj b) {
    int width = b.numCols;
    double[][] z = new double[place.length][];
    for (int v = 0; v < z.length; v++) {
      z[place[v]] = Arrays.copyOfRange(b.data, v * width, (v + 1) * width);
    }
    for (int k = 0; k < columns.length; k++) {
      int diagonal = k - patterns[k][0];
      scaleRow(z[k], 1 / columns[k][diagonal]);
      for (int p = diagonal + 1; p < patterns[k].length; p++) {
        subtractRow(z[patterns[k][p]], columns[k][p], z[k]);
      }
    }
    if (tail.numRows > 0) {
      double[][] solved =
          solveTail(new DMatrixRMaj(Arrays.copyOfRange(z, columns.length, z.length))).get2DData();
      System.arraycopy(solved, 0, z, columns.length, solved.length);
    }
    for (int k = columns.length - 1; k >= 0; k--) {
      int diagonal = k - patterns[k][0];
      for (int p = diagonal + 1; p < patterns[k].length; p++) {
        subtractRow(z[k], columns[k][p], z[patterns[k][p]]);
      }
      scaleRow(z[k], 1 / columns[k][diagonal]);
    }
    DMatrixRMaj x = b.createLike();
    for (int v = 0; v < z.length; v++) {
      System.arraycopy(z[place[v]], 0, x.data, v * width, width);
    }
    return x;
  }

  private static void scaleRow(double[] row, double factor) {
    for (int j = 0; j < row.length; j++) {
      row[j] *= factor;
    }
  }

  private static void subtractRow(double[] target, double factor, double[] source) {
    for (int j = 0; j < target.length; j++) {
      target[j] -= factor * source[j];
    }
  }
}
