package org.tangentia.formula.internal.autodiff;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.IGrowArray;
import org.tangentia.formula.internal.eval.Evaluator;
import org.tangentia.formula.internal.eval.SparsePatterns;

/**
 * Fills a sparse Jacobian whose entries are sums of coefficients, with no step in between. That is
 * so for a sum over an index whose terms gather entries of the variables. Instances are immutable.
 */
final class DirectAssembly {
  /**
   * For each term of a link: the index of its coefficient, and the entry of the Jacobian to which
   * it adds.
   */
  private record Source(ChainStep.Link link, IGrowArray coefficients, IGrowArray targets) {}

  private final List<Source> sources = new ArrayList<>();
  private final DMatrixSparseCSC pattern;

  /** Takes the steps whose entries are the rows, and which link only to the point. */
  DirectAssembly(List<ChainStep> steps, int rows, int columns) {
    pattern = new DMatrixSparseCSC(rows, columns, 0);
    // Until the columns have their starts, the targets are the columns.
    IGrowArray termRows = new IGrowArray();
    IGrowArray termSources = new IGrowArray();
    int[] lastRow = new int[columns];
    Arrays.fill(lastRow, -1);
    int row = 0;
    for (ChainStep step : steps) {
      int first = sources.size();
      List<ChainStep.Sink> sinks = new ArrayList<>();
      int[] current = new int[1];
      for (ChainStep.Link link : step.links()) {
        Source source = new Source(link, new IGrowArray(), new IGrowArray());
        int index = first + sinks.size();
        sources.add(source);
        sinks.add(
            (column, coefficient) -> {
              source.coefficients.add(coefficient);
              source.targets.add(column);
              termRows.add(current[0]);
              termSources.add(index);
              pattern.col_idx[column + 1] += lastRow[column] == current[0] ? 0 : 1;
              lastRow[column] = current[0];
            });
      }
      for (int e = 0; e < step.size(); e++) {
        current[0] = row++;
        step.listTerms(e, sinks);
      }
    }
    placeTerms(termRows, termSources);
  }

  /** Goes through the terms again in their order, which is by rows, and gives each its entry. */
  private void placeTerms(IGrowArray termRows, IGrowArray termSources) {
    Arrays.parallelPrefix(pattern.col_idx, Integer::sum);
    pattern.nz_length = pattern.col_idx[pattern.numCols];
    pattern.nz_rows = new int[pattern.nz_length];
    int[] next = pattern.col_idx.clone();
    int[] done = new int[sources.size()];
    for (int t = 0; t < termRows.length; t++) {
      int[] targets = sources.get(termSources.data[t]).targets.data;
      int k = done[termSources.data[t]]++;
      int column = targets[k];
      if (next[column] == pattern.col_idx[column]
          || pattern.nz_rows[next[column] - 1] != termRows.data[t]) {
        pattern.nz_rows[next[column]++] = termRows.data[t];
      }
      targets[k] = next[column] - 1;
    }
  }

  DMatrixSparseCSC at(Evaluator point) {
    double[] values = new double[pattern.nz_length];
    for (Source source : sources) {
      double[] coefficients = source.link.coefficients().apply(point);
      for (int k = 0; k < source.targets.length; k++) {
        values[source.targets.data[k]] += coefficients[source.coefficients.data[k]];
      }
    }
    DMatrixSparseCSC jacobian = SparsePatterns.withValues(pattern, values);
    jacobian.indicesSorted = true;
    return jacobian;
  }
}
