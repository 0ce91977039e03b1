package org.tangentia.internal.config;

import java.util.BitSet;
import java.util.Collection;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tangentia.spi.LabelledMatrix;

/**
 * A table that was read under {@code missing = drop-rows}, with NaN in its missing cells. Tables of
 * one block that have the same number of rows lose the same rows, so that they still correspond.
 */
record IncompleteTable(ConfigNode node, DMatrixRMaj cells) {
  /** Returns the rows that have no missing cell here, or in another table of the same height. */
  DMatrixRMaj completeRows(Collection<IncompleteTable> block, Consumer<String> notes) {
    BitSet dropped = new BitSet();
    for (IncompleteTable table : block) {
      for (int k = 0;
          table.cells.numRows == cells.numRows && k < table.cells.getNumElements();
          k++) {
        if (Double.isNaN(table.cells.data[k])) {
          dropped.set(k / table.cells.numCols);
        }
      }
    }
    if (dropped.isEmpty()) {
      return cells;
    }
    int[] rows = IntStream.range(0, cells.numRows).filter(i -> !dropped.get(i)).toArray();
    if (rows.length == 0) {
      throw node.error("has a missing cell in every row; leave out such columns with columns");
    }
    notes.accept(
        "%s: left out %s of %s rows for their missing cells"
            .formatted(node.key(), dropped.cardinality(), cells.numRows));
    int[] columns = IntStream.range(0, cells.numCols).toArray();
    LabelledMatrix labels = LabelledMatrix.of(cells);
    return new LabelledMatrix(
        CommonOps_DDRM.extract(cells, rows, rows.length, columns, columns.length, null),
        labels.names(),
        labels.ids());
  }
}
