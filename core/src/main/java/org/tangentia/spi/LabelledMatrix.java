package org.tangentia.spi;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;

/**
 * A table of numbers whose columns have names, and some of which hold ids. A format may return one,
 * and an objective may give one as an answer. A format that writes text then keeps both.
 *
 * <p>An id that is a whole number is the entry itself. A column with other ids, such as names or
 * 64-bit numbers, has a list of labels, and each entry is a position in that list, from 1.
 */
@SuppressWarnings("unchecked") // It inherits EJML's create, whose return type is unchecked.
public final class LabelledMatrix extends DMatrixRMaj {
  private static final long serialVersionUID = 1;

  private final List<String> names;
  private final Map<Integer, List<String>> ids;

  /**
   * Shares the entries of a matrix.
   *
   * @param names one for each column, or none
   * @param ids the labels of each column of ids, by its index from 0; none where the ids are the
   *     entries
   */
  public LabelledMatrix(DMatrixRMaj entries, List<String> names, Map<Integer, List<String>> ids) {
    if (!names.isEmpty() && names.size() != entries.numCols) {
      throw new IllegalArgumentException(
          names.size() + " names for " + entries.numCols + " columns");
    }
    this.names = List.copyOf(names);
    Map<Integer, List<String>> copies = new HashMap<>();
    ids.forEach((column, labels) -> copies.put(column, List.copyOf(labels)));
    this.ids = Map.copyOf(copies);
    this.data = entries.data;
    this.numRows = entries.numRows;
    this.numCols = entries.numCols;
  }

  /** Returns the matrix itself if it is labelled, and otherwise one with no names and no ids. */
  public static LabelledMatrix of(DMatrixRMaj matrix) {
    return matrix instanceof LabelledMatrix labelled
        ? labelled
        : new LabelledMatrix(matrix, List.of(), Map.of());
  }

  /** The names of the columns, or none. */
  public List<String> names() {
    return names;
  }

  /** The columns of ids with their labels, as the constructor takes them. */
  public Map<Integer, List<String>> ids() {
    return ids;
  }

  /** Returns an entry that is an id, as text. */
  public String id(int row, int column) {
    List<String> labels = ids.getOrDefault(column, List.of());
    long entry = (long) get(row, column);
    return labels.isEmpty() ? Long.toString(entry) : labels.get((int) entry - 1);
  }
}
