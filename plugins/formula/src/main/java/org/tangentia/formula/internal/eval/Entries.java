package org.tangentia.formula.internal.eval;

import java.util.Arrays;
import java.util.function.IntConsumer;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.tangentia.formula.internal.graph.Node;
import org.tangentia.spi.Shape;

/** Numbered positions in a matrix: all of them by rows, or those of a sparse pattern by columns. */
public interface Entries {
  /** The number of entries, or the largest int if there are more, as no array can hold. */
  int size();

  int row(int entry);

  int column(int entry);

  /** Returns the number of a position, or −1 if it is not among the entries. */
  int find(int row, int column);

  void forRow(int row, IntConsumer action);

  void forColumn(int column, IntConsumer action);

  /** Returns the values of a node at these entries, which the caller must not change. */
  double[] values(Node node, Evaluator evaluator);

  /** All positions of a matrix. */
  record All(Shape shape) implements Entries {
    @Override
    public int size() {
      return (int) Math.min(Integer.MAX_VALUE, shape.size());
    }

    @Override
    public int row(int entry) {
      return entry / shape.columns();
    }

    @Override
    public int column(int entry) {
      return entry % shape.columns();
    }

    @Override
    public int find(int row, int column) {
      return row * shape.columns() + column;
    }

    @Override
    public void forRow(int row, IntConsumer action) {
      for (int j = 0; j < shape.columns(); j++) {
        action.accept(find(row, j));
      }
    }

    @Override
    public void forColumn(int column, IntConsumer action) {
      for (int i = 0; i < shape.rows(); i++) {
        action.accept(find(i, column));
      }
    }

    @Override
    public double[] values(Node node, Evaluator evaluator) {
      return evaluator.dense(node).data;
    }
  }

  /** The positions that a sparse matrix stores. */
  final class Stored implements Entries {
    /** A sorted matrix of ones. */
    final DMatrixSparseCSC pattern;

    /** The transposed pattern, whose values are the numbers of the entries. */
    private final DMatrixSparseCSC byRows;

    private final double[] columns;

    Stored(DMatrixSparseCSC matrix) {
      // Transposing sorts the indices.
      pattern =
          SparsePatterns.fill(
              CommonOps_DSCC.transpose(CommonOps_DSCC.transpose(matrix, null, null), null, null),
              (i, j, p) -> 1);
      byRows = SparsePatterns.transposedIndices(pattern);
      columns = SparsePatterns.values(pattern, (i, j, p) -> j);
    }

    @Override
    public int size() {
      return pattern.nz_length;
    }

    @Override
    public int row(int entry) {
      return pattern.nz_rows[entry];
    }

    @Override
    public int column(int entry) {
      return (int) columns[entry];
    }

    @Override
    public int find(int row, int column) {
      int[] starts = pattern.col_idx;
      return Math.max(
          -1, Arrays.binarySearch(pattern.nz_rows, starts[column], starts[column + 1], row));
    }

    @Override
    public void forRow(int row, IntConsumer action) {
      for (int p = byRows.col_idx[row]; p < byRows.col_idx[row + 1]; p++) {
        action.accept((int) byRows.nz_values[p]);
      }
    }

    @Override
    public void forColumn(int column, IntConsumer action) {
      for (int p = pattern.col_idx[column]; p < pattern.col_idx[column + 1]; p++) {
        action.accept(p);
      }
    }

    @Override
    public double[] values(Node node, Evaluator evaluator) {
      return new HadamardProduct(evaluator).sample(node, pattern);
    }
  }
}
