package org.tangentia.formats.internal;

import java.io.IOException;
import java.util.Arrays;
import java.util.function.Consumer;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.formats.internal.Banner.Field;
import org.tangentia.formats.internal.Banner.Symmetry;
import org.tangentia.spi.InputException;

/** Reads what follows the banner of a Matrix Market file: the size, then one entry a line. */
final class MatrixMarketReader {
  private final Lines lines;
  private final Source source;
  private final Banner banner;
  private String lineForm;

  private MatrixMarketReader(Lines lines, Source source, Banner banner) {
    this.lines = lines;
    this.source = source;
    this.banner = banner;
    this.lineForm = banner.coordinate() ? "rows columns entries" : "rows columns";
  }

  static DMatrix read(Lines lines, Source source, Consumer<String> notes) throws IOException {
    return new MatrixMarketReader(lines, source, Banner.read(lines, source)).body(notes);
  }

  private DMatrix body(Consumer<String> notes) throws IOException {
    if (!nextLine()) {
      throw error("the file ends before the line \"" + lineForm + "\"");
    }
    long rows = size("rows", 1);
    nextWord();
    long columns = size("columns", 1);
    long entries = 0;
    if (banner.coordinate()) {
      nextWord();
      entries = size("entries", 0);
    }
    endLine();
    if (banner.symmetry() != Symmetry.GENERAL && rows != columns) {
      throw error(
          "a symmetric or skew-symmetric matrix must be square, not " + rows + " x " + columns);
    }
    return banner.coordinate() ? coordinates(rows, columns, entries, notes) : array(rows, columns);
  }

  private DMatrix coordinates(long rows, long columns, long count, Consumer<String> notes)
      throws IOException {
    Triplets entries =
        new Triplets(source, lines.number(), rows, columns, count, banner.symmetry());
    boolean pattern = banner.field() == Field.PATTERN;
    lineForm = pattern ? "row column" : "row column value";
    for (int k = 0; k < count; k++) {
      nextEntry(k, count);
      int i = index("row", rows);
      nextWord();
      int j = index("column", columns);
      if (!pattern) {
        nextWord();
      }
      entries.add(i, j, pattern ? 1 : value(), lines.number());
      endLine();
    }
    endFile(count);
    return entries.assemble(notes);
  }

  private DMatrix array(long rows, long columns) throws IOException {
    double size = (double) rows * (double) columns;
    // Twice 8 bytes: the entries come by columns and are kept by rows.
    source.requireRoom(
        lines.number(), "a dense " + rows + " x " + columns + " matrix", size, 16 * size);
    int count =
        (int)
            switch (banner.symmetry()) {
              case GENERAL -> rows * columns;
              case SYMMETRIC -> rows * (rows + 1) / 2;
              case SKEW -> rows * (rows - 1) / 2;
            };
    lineForm = "value";
    double[] data = new double[Storage.firstLength(count)];
    for (int k = 0; k < count; k++) {
      nextEntry(k, count);
      if (k == data.length) {
        data = Arrays.copyOf(data, count);
      }
      data[k] = value();
      endLine();
    }
    endFile(count);
    return banner.symmetry() == Symmetry.GENERAL
        ? Storage.matrix((int) rows, (int) columns, data, true)
        : fromLowerTriangle((int) rows, data);
  }

  private DMatrixRMaj fromLowerTriangle(int n, double[] data) {
    DMatrixRMaj matrix = new DMatrixRMaj(n, n);
    int k = 0;
    for (int j = 0; j < n; j++) {
      for (int i = banner.symmetry() == Symmetry.SKEW ? j + 1 : j; i < n; i++, k++) {
        matrix.unsafe_set(i, j, data[k]);
        matrix.unsafe_set(j, i, banner.symmetry().mirror(data[k]));
      }
    }
    return matrix;
  }

  private long size(String what, int least) {
    double value = lines.value();
    if (!(value >= least && value < 0x1p63 && value == Math.rint(value))) {
      throw error(
          "the number of " + what + " must be a whole number from " + least + ", not " + word());
    }
    return (long) value;
  }

  private int index(String what, long size) {
    double value = lines.value();
    if (value != Math.rint(value)) {
      throw error("the " + what + " index " + word() + " is not a whole number");
    }
    if (value < 1 || value > (double) size) {
      throw error("the " + what + " index " + word() + " is out of the range 1 to " + size);
    }
    return (int) value - 1;
  }

  private double value() {
    double value = lines.value();
    if (!Double.isFinite(value)) {
      String hint =
          lines.word().contains(",") ? "; Matrix Market has decimal points and no commas" : "";
      throw error(Numbers.fault(lines.word(), value) + hint);
    }
    if (banner.field() == Field.INTEGER && value != Math.rint(value)) {
      throw error(word() + " is not an integer; write \"real\" for \"integer\" in the first line");
    }
    return value;
  }

  /** Moves to the first word of the next line that is neither blank nor a comment. */
  private boolean nextLine() throws IOException {
    while (lines.nextLine()) {
      if (hasWord()) {
        return true;
      }
    }
    return false;
  }

  private boolean hasWord() {
    return lines.nextWord() && !lines.wordStartsWith('%');
  }

  private void nextEntry(int done, long count) throws IOException {
    if (!nextLine()) {
      throw error("the file ends after " + done + " of " + Source.count(count, "entry"));
    }
  }

  private void nextWord() {
    if (!hasWord()) {
      throw wrongForm("few");
    }
  }

  private void endLine() {
    if (hasWord()) {
      throw wrongForm("many");
    }
  }

  private void endFile(long count) throws IOException {
    if (nextLine()) {
      boolean triangle = !banner.coordinate() && banner.symmetry() != Symmetry.GENERAL;
      throw error(
          "the file goes on after the "
              + Source.count(count, "entry")
              + (triangle ? " of its lower triangle" : " that it declares"));
    }
  }

  private InputException wrongForm(String amount) {
    return error(
        "too "
            + amount
            + " fields: expected \""
            + lineForm
            + "\", found "
            + Source.quote(lines.text()));
  }

  private String word() {
    return Source.quote(lines.word());
  }

  private InputException error(String cause) {
    return source.error(lines.number(), cause);
  }
}
