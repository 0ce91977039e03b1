package org.tangentia.formats.internal;

import java.io.IOException;
import org.tangentia.spi.InputException;

/** Reads the lines of a Matrix Market file after its banner: the size, or one entry each. */
final class MatrixMarketLines {
  /** What the first lines declare. {@code width} is the number of columns that each one becomes. */
  record Layout(Banner banner, long rows, long columns, long entries, int width) {}

  private final Lines lines;
  private final Source source;
  private String form = "";

  MatrixMarketLines(Lines lines, Source source) {
    this.lines = lines;
    this.source = source;
  }

  Layout layout(Banner banner, int width) throws IOException {
    form = banner.coordinate() ? "rows columns entries" : "rows columns";
    if (!nextLine()) {
      throw error("the file ends before the line \"" + form + "\"");
    }
    long rows = size("rows", 1);
    nextWord();
    long columns = size("columns", 1);
    long entries =
        switch (banner.symmetry()) {
          case GENERAL -> rows * columns;
          case SKEW -> rows * (rows - 1) / 2;
          default -> rows * (rows + 1) / 2;
        };
    if (banner.coordinate()) {
      nextWord();
      entries = size("entries", 0);
    }
    endLine();
    if (banner.symmetry() != Banner.Symmetry.GENERAL && rows != columns) {
      throw error(
          "a symmetric or skew-symmetric matrix must be square, not " + rows + " x " + columns);
    }
    return new Layout(banner, rows, columns, entries, width);
  }

  /** Reads to the end of the lines, and refuses more than {@code most} entries. */
  Entries entries(Layout layout, long most, int capacity) throws IOException {
    Banner banner = layout.banner;
    form =
        ((banner.coordinate() ? "row column " : "")
                + (banner.field() == Banner.Field.PATTERN
                    ? ""
                    : banner.field() == Banner.Field.COMPLEX ? "real imaginary" : "value"))
            .strip();
    Entries entries = new Entries(layout.width, capacity);
    while (nextLine()) {
      if (entries.count == most) {
        throw error(
            "the file goes on after the "
                + Source.count(layout.entries, "entry")
                + (!banner.coordinate() && banner.symmetry() != Banner.Symmetry.GENERAL
                    ? " of its lower triangle"
                    : " that it declares"));
      }
      entry(layout, entries);
    }
    return entries;
  }

  private void entry(Layout layout, Entries entries) {
    Banner.Field field = layout.banner.field();
    int i = 0;
    int j = 0;
    if (layout.banner.coordinate()) {
      i = index("row", layout.rows);
      nextWord();
      j = index("column", layout.columns);
      if (field != Banner.Field.PATTERN) {
        nextWord();
      }
    }
    double real = field == Banner.Field.PATTERN ? 1 : value(field);
    if (field == Banner.Field.COMPLEX) {
      nextWord();
    }
    entries.add(i, j, real, field == Banner.Field.COMPLEX ? value(field) : 0, lines.number());
    endLine();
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

  private double value(Banner.Field field) {
    double value = lines.value();
    if (!Double.isFinite(value)) {
      throw error(
          Numbers.fault(lines.word(), value)
              + (lines.word().contains(",")
                  ? "; Matrix Market has decimal points and no commas"
                  : ""));
    }
    if (field == Banner.Field.INTEGER && value != Math.rint(value)) {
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
    return lines.nextWord() && !lines.wordStartsWith('%') && !lines.wordStartsWith('#');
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

  private InputException wrongForm(String amount) {
    return error(
        "too "
            + amount
            + " fields: expected \""
            + form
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
