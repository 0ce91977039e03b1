package org.tangentia.formats.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.tangentia.spi.InputException;

/** Puts together the arrays that scipy.sparse.save_npz writes. */
final class ScipySparse {
  private ScipySparse() {}

  static DMatrixSparseCSC of(
      String layout,
      boolean coords,
      Function<String, DMatrixRMaj> array,
      Source source,
      Consumer<String> notes) {
    if (!List.of("csr", "csc", "coo").contains(layout)) {
      throw source.error(
          0, "the sparse layout " + Source.quote(layout) + " cannot be read; save a.tocsr()");
    }
    double[] shape = array.apply("shape").data;
    DMatrixRMaj data = array.apply("data");
    int count = data.numRows;
    if (shape.length != 2 || !(shape[0] >= 1 && shape[1] >= 1) || data.numCols > 2) {
      throw damaged(source);
    }
    Assembly assembly =
        new Assembly(
            source,
            0,
            (long) shape[0],
            (long) shape[1],
            count,
            data.numCols,
            Banner.Symmetry.GENERAL);
    double[] both = coords ? array.apply("coords").data : new double[0];
    double[] rows =
        coords
            ? Arrays.copyOf(both, both.length / 2)
            : layout.equals("csr")
                ? repeated(array.apply("indptr").data, count, source)
                : array.apply(layout.equals("csc") ? "indices" : "row").data;
    double[] columns =
        coords
            ? Arrays.copyOfRange(both, both.length / 2, both.length)
            : layout.equals("csc")
                ? repeated(array.apply("indptr").data, count, source)
                : array.apply(layout.equals("csr") ? "indices" : "col").data;
    Entries entries = new Entries(data.numCols, count);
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
    return assembly.of(List.of(entries), notes);
  }

  private static double[] repeated(double[] starts, int count, Source source) {
    double[] indices = new double[count];
    for (int i = 0; i + 1 < starts.length; i++) {
      if (starts[0] != 0
          || starts[starts.length - 1] != count
          || starts[i] > starts[i + 1]
          || starts[i + 1] > count) {
        throw damaged(source);
      }
      Arrays.fill(indices, (int) starts[i], (int) starts[i + 1], i);
    }
    return indices;
  }

  private static InputException damaged(Source source) {
    return source.error(0, "the arrays of the sparse matrix do not fit its shape or each other");
  }
}
