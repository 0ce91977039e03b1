package org.tangentia.linalg;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.tangentia.spi.Backend;
import org.tangentia.spi.Matrices;

/**
 * Cholesky's method for sparse symmetric matrices of one pattern, in an order that keeps the factor
 * sparse. EJML's has no such order. Instances are immutable and thread-safe.
 */
public final class SparseCholesky {
  private final int[] place;
  private final int[] vertex;
  private final int[][] columns;

  private SparseCholesky(MinimumDegree order) {
    place = order.place;
    columns = order.columns.toArray(int[][]::new);
    vertex = new int[place.length];
    for (int v = 0; v < place.length; v++) {
      vertex[place[v]] = v;
    }
  }

  /**
   * Prepares for matrices with the entries of A and Aᵀ, or fewer, off the diagonal.
   *
   * @param a only its pattern is read, which need not be symmetric: a symmetric matrix may store
   *     zeros in one triangle only
   * @return nothing if the factor would need more than half of the heap
   */
  public static Optional<SparseCholesky> forPattern(DMatrixSparseCSC a) {
    Operands.square("a Cholesky factor", a);
    // The sum keeps entries that cancel, and transposing it sorts its indices.
    DMatrixSparseCSC sum =
        CommonOps_DSCC.add(1, a, 1, CommonOps_DSCC.transpose(a, null, null), null, null, null);
    DMatrixSparseCSC symmetric = CommonOps_DSCC.transpose(sum, null, null);
    return MinimumDegree.of(symmetric, Runtime.getRuntime().maxMemory() / 2)
        .map(SparseCholesky::new);
  }

  /**
   * Returns B ↦ (A + shift · I)⁻¹B, or nothing if that matrix is not positive definite. A has the
   * nonzeros of both triangles.
   */
  public Optional<UnaryOperator<DMatrixRMaj>> invert(
      DMatrixSparseCSC a, double shift, Backend backend) {
    Factor factor = new Factor(backend);
    return factor.sparsePart(a, shift) && factor.densePart(a, shift)
        ? Optional.of(factor::solve)
        : Optional.empty();
  }

  /**
   * A = L diag(pivots, RᵀR) Lᵀ, where L has a unit diagonal and differs from I in the sparse
   * columns.
   */
  private final class Factor {
    private final double[][] lower = new double[columns.length][];
    private final double[] pivots = new double[columns.length];
    private final Backend backend;
    private DMatrixRMaj tail = new DMatrixRMaj(0, 0);

    Factor(Backend backend) {
      this.backend = backend;
    }

    /** Looks left: column j waits, in a linked list, at the next row in which it has an entry. */
    boolean sparsePart(DMatrixSparseCSC a, double shift) {
      double[] work = new double[place.length];
      int[] waiting = new int[place.length];
      int[] link = new int[columns.length];
      int[] cursor = new int[columns.length];
      Arrays.fill(waiting, -1);
      for (int k = 0; k < columns.length; k++) {
        scatter(a, k, work, 0);
        for (int j = waiting[k], next; j >= 0; j = next) {
          next = link[j];
          subtract(work, 0, j, cursor[j]++);
          wait(j, cursor[j], waiting, link);
        }
        pivots[k] = work[k] + shift;
        if (!(pivots[k] > 0 && Double.isFinite(pivots[k]))) {
          return false;
        }
        lower[k] = new double[columns[k].length];
        for (int p = 0; p < lower[k].length; p++) {
          lower[k][p] = work[columns[k][p]] / pivots[k];
          work[columns[k][p]] = 0;
        }
        wait(k, 0, waiting, link);
      }
      return true;
    }

    private void wait(int j, int entry, int[] waiting, int[] link) {
      if (entry < columns[j].length) {
        link[j] = waiting[columns[j][entry]];
        waiting[columns[j][entry]] = j;
      }
    }

    /** Adds column k of the reordered A, from the diagonal on. */
    private void scatter(DMatrixSparseCSC a, int k, double[] target, int offset) {
      for (int p = a.col_idx[vertex[k]]; p < a.col_idx[vertex[k] + 1]; p++) {
        int row = place[a.nz_rows[p]];
        if (row >= k) {
          target[offset + row] += a.nz_values[p];
        }
      }
    }

    /** Subtracts what column j gives to the column that its entry {@code from} names. */
    private void subtract(double[] target, int offset, int j, int from) {
      int[] rows = columns[j];
      double[] values = lower[j];
      double factor = values[from] * pivots[j];
      for (int p = from; p < rows.length; p++) {
        target[offset + rows[p]] -= factor * values[p];
      }
    }

    boolean densePart(DMatrixSparseCSC a, double shift) {
      int first = columns.length;
      int n = place.length - first;
      if (n == 0) {
        return true;
      }
      DMatrixRMaj rest = new DMatrixRMaj(n, n);
      for (int i = 0; i < n; i++) {
        scatter(a, first + i, rest.data, i * n - first);
        rest.add(i, i, shift);
      }
      for (int j = 0; j < first; j++) {
        for (int p = columns[j].length - 1; p >= 0 && columns[j][p] >= first; p--) {
          subtract(rest.data, (columns[j][p] - first) * n - first, j, p);
        }
      }
      for (int left = 0; left < n; left += 16) {
        for (int i = left; i < n; i++) {
          mirror(rest.data, n, i, left, Math.min(i, left + 16));
        }
      }
      Optional<DMatrixRMaj> r = Matrices.isFinite(rest) ? backend.cholesky(rest) : Optional.empty();
      tail = r.orElse(tail);
      return r.isPresent();
    }

    private static void mirror(double[] a, int n, int row, int from, int to) {
      for (int j = from; j < to; j++) {
        a[row * n + j] = a[j * n + row];
      }
    }

    /** Each row is an array of its own, which lets the JIT use vector instructions. */
    DMatrixRMaj solve(DMatrixRMaj b) {
      int width = b.numCols;
      double[][] z = new double[place.length][];
      Arrays.setAll(z, k -> Arrays.copyOfRange(b.data, vertex[k] * width, (vertex[k] + 1) * width));
      for (int k = 0; k < columns.length; k++) {
        for (int p = 0; p < lower[k].length; p++) {
          subtractRow(z[columns[k][p]], lower[k][p], z[k]);
        }
        for (int j = 0; j < width; j++) {
          z[k][j] /= pivots[k];
        }
      }
      if (columns.length < z.length) {
        DMatrixRMaj rest = new DMatrixRMaj(Arrays.copyOfRange(z, columns.length, z.length));
        double[][] solved =
            backend.solveUpper(tail, backend.solveUpperTransposed(tail, rest)).get2DData();
        System.arraycopy(solved, 0, z, columns.length, solved.length);
      }
      DMatrixRMaj x = b.createLike();
      for (int k = z.length - 1; k >= 0; k--) {
        for (int p = 0; k < columns.length && p < lower[k].length; p++) {
          subtractRow(z[k], lower[k][p], z[columns[k][p]]);
        }
        System.arraycopy(z[k], 0, x.data, vertex[k] * width, width);
      }
      return x;
    }

    private static void subtractRow(double[] target, double factor, double[] source) {
      for (int j = 0; j < target.length; j++) {
        target[j] -= factor * source[j];
      }
    }
  }
}
