package org.tangentia.formats.internal.numpy;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.tangentia.formats.internal.InputSource;
import org.tangentia.formats.internal.Messages;
import org.tangentia.formats.internal.sparse.CscAssembler;
import org.tangentia.formats.internal.sparse.Symmetry;
import org.tangentia.formats.internal.sparse.Triplets;
import org.tangentia.spi.InputException;

/**
 * Builds a sparse matrix from the arrays that scipy.sparse.save_npz writes, in CSR, CSC or COO
 * layout.
 */
final class ScipySparse {
  private ScipySparse() {}

  static DMatrixSparseCSC of(
      String layout,
      boolean coords,
      Function<String, DMatrixRMaj> array,
      InputSource source,
      Consumer<String> notes) {
    if (!List.of("csr", "csc", "coo").contains(layout)) {
      throw source.error(
          0, "the sparse layout " + Messages.quote(layout) + " cannot be read; save a.tocsr()");
    }
    double[] shape = array.apply("shape").data;
    DMatrixRMaj data = array.apply("data");
    int count = data.numRows;
    if (shape.length != 2 || !(shape[0] >= 1 && shape[1] >= 1) || data.numCols > 2) {
      throw damaged(source);
    }
    CscAssembler assembler =
        new CscAssembler(
            source, 0, (long) shape[0], (long) shape[1], count, data.numCols, Symmetry.GENERAL);
    double[] both = coords ? array.apply("coords").data : new double[0];
    double[] rows =
        coords
            ? Arrays.copyOf(both, both.length / 2)
            : layout.equals("csr")
                ? expandPointers(array.apply("indptr").data, count, source)
                : array.apply(layout.equals("csc") ? "indices" : "row").data;
    double[] columns =
        coords
            ? Arrays.copyOfRange(both, both.length / 2, both.length)
            : layout.equals("csc")
                ? expandPointers(array.apply("indptr").data, count, source)
                : array.apply(layout.equals("csr") ? "indices" : "col").data;
    Triplets entries = new Triplets(data.numCols, count);
    for (int k = 0; k < count; k++) {
      if (rows.length != count
          || columns.length != count
          || !(rows[k] >= 0
              && rows[k] + 1 <= shape[0]
              && columns[k] >= 0
              && columns[k] + 1 <= shape[1])) {
        throw damaged(source);
      }
      entries.add(
          (int) rows[k], (int) columns[k], data.get(k, 0), data.get(k, data.numCols - 1), 0);
    }
    return assembler.assemble(List.of(entries), notes);
  }

  /**
   * Expands the index pointers of a compressed layout into each entry's row (CSR) or column (CSC).
   */
  private static double[] expandPointers(double[] pointers, int count, InputSource source) {
    double[] indices = new double[count];
    for (int i = 0; i + 1 < pointers.length; i++) {
      if (pointers[0] != 0
          || pointers[pointers.length - 1] != count
          || pointers[i] > pointers[i + 1]
          || pointers[i + 1] > count) {
        throw damaged(source);
      }
      Arrays.fill(indices, (int) pointers[i], (int) pointers[i + 1], i);
    }
    return indices;
  }

  private static InputException damaged(InputSource source) {
    return source.error(0, "the arrays of the sparse matrix do not fit its shape or each other");
  }
}
